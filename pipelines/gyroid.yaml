# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: Conduction through a gyroid lattice, from an image volume

steps:
  # A scan would take its place here, with "tool: mmi".
  image:
    tool: tabulate
    script: ../examples/gyroid/gyroid.yaml
  mesh:
    tool: metamesh
    script: ../examples/gyroid/gyroid.min
    needs: [image]
    expect:
      # Half of the block, and a surface of 3.0917 squares of the period in each of four cells.
      region2Volume: { near: 2000, within: 0.2% }
      region2SharedArea: { near: 1236.7, within: 0.5% }
  heat:
    tool: heatwave
    script: ../examples/gyroid/gyroid.win
    needs: [mesh]
    expect:
      # No even mixture of these two conducts better than 60.2 W/m·K, the Hashin-Shtrikman bound.
      heatIn:
        max: ${60.2 * 0.02 * 0.01 * 40 / 0.02}
  picture:
    tool: plot
    script: ../examples/gyroid/slice.yaml
    needs: [heat]
