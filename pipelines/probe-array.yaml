# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: Four heated needles in a gel

params:
  coarseness: 1

steps:
  mesh:
    tool: metamesh
    script: ../examples/probe-array/probe-array.min
    expect:
      invertedElements: { max: 0 }
      region2Volume: { near: 9.817, within: 1.2% }
      region3Volume: { near: 23.824, within: 0.5% }

  # The expected temperatures come from an independent cut-cell finite-volume calculation.
  heat:
    tool: heatwave
    script: ../examples/probe-array/probe-array.win
    needs: [mesh]
    expect:
      probe1Temperature: { near: 45.18, within: 1% }
      probe2Temperature: { near: 41.64, within: 1% }
      probe3Temperature: { near: 44.41, within: 1% }
      probe4Temperature: { near: 12.41, within: 1% }
      meanTemperature: { near: 6.225, within: 1% }
      heatBalanceError: { max: 1e-4 }

  early:
    tool: analyze
    script: probe-array.001
    args: [--point, '1,1,15']
    needs: [heat]
    expect:
      temperature: { near: 6.40, within: 0.3 }

  picture:
    tool: plot
    script: ../examples/probe-array/slice.yaml
    needs: [heat]

  tip:
    tool: plot
    script: ../examples/probe-array/tip.yaml
    needs: [mesh]

  traces:
    tool: plot
    script: ../examples/probe-array/traces.yaml
    needs: [heat]
