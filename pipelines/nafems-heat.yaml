# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: The NAFEMS thermal benchmarks T3 and T4

steps:
  wall-mesh:
    tool: mesh2d
    script: ../examples/nafems/wall.min
  wall:
    tool: heatwave
    script: ../examples/nafems/wall.win
    needs: [wall-mesh]
    expect:
      probe1Temperature: { near: 36.6031, within: 0.2% }
  plate-mesh:
    tool: mesh2d
    script: ../examples/nafems/plate.min
  plate:
    tool: heatwave
    script: ../examples/nafems/plate.win
    needs: [plate-mesh]
  edge:
    tool: analyze
    script: plate.001
    args: [--point, '0.6,0.2']
    needs: [plate]
    expect:
      temperature: { near: 18.25376, within: 0.2% }
  picture:
    tool: plot
    script: ../examples/nafems/plate.yaml
    needs: [plate]
