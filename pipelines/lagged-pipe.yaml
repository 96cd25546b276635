# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: Heat loss from a lagged pipe, with a mesh convergence study

params:
  outerRadius: 80

sweep:
  cell: [2, 1, 0.5]
  conductivity: [0.04, 0.06]

convergence:
  parameter: cell
  metric: heat.heatOut

steps:
  # The mesh does not use the conductivity, so it is made once for each cell size.
  mesh:
    tool: metamesh
    script: ../examples/lagged-pipe/pipe.min
  heat:
    tool: heatwave
    script: ../examples/lagged-pipe/pipe.win
    needs: [mesh]
    expect:
      heatOut:
        near: ${pi / 2 * conductivity * 0.1 * 150 / ln(outerRadius / 30)}
        within: 0.3%
