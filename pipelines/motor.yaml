# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: A motor cross-section, in triangles and in quadrilaterals

steps:
  triangles:
    tool: mesh2d
    script: ../examples/motor/motor.min
    expect:
      minAngle: { min: 25 }
      # Over 500 to 1.
      minEdgeLength: { max: 0.05 }
      maxEdgeLength: { min: 25 }
      region3Area: { near: '${pi * (30.15^2 - 30^2)}', within: 0.01% }
  quads:
    tool: mesh2d
    script: ../examples/motor/motor.min
    set: { engine: Quads }
    expect:
      minScaledJacobian: { min: 0.3 }
      minEdgeLength: { max: 0.05 }
      maxEdgeLength: { min: 25 }
      region3Area: { near: '${pi * (30.15^2 - 30^2)}', within: 0.01% }
  section:
    tool: plot
    script: ../examples/motor/section.yaml
    needs: [triangles]
  gap-triangles:
    tool: plot
    script: ../examples/motor/gap.yaml
    needs: [triangles]
  gap-quads:
    tool: plot
    script: ../examples/motor/gap.yaml
    needs: [quads]
