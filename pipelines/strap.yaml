# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: Heat flow along a copper strap, from an STL file

steps:
  mesh:
    tool: metamesh
    script: ../examples/strap/strap.min
    expect:
      region2VolumeError: { min: -0.001, max: 0.001 }
  heat:
    tool: heatwave
    script: ../examples/strap/strap.win
    needs: [mesh]
    expect:
      # Round half a ring: k × thickness × ΔT × ln(outer / inner) / π.
      heatIn:
        near: ${390 * 0.008 * 70 * ln(30 / 12) / pi}
        within: 0.2%
  picture:
    tool: plot
    script: ../examples/strap/slice.yaml
    needs: [heat]
