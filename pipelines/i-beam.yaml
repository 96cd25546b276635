# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: What holes in its web cost an I-beam in stiffness

sweep:
  radius: [30, 45, 60]

steps:
  # It also writes the beam for ABAQUS, ANSYS, LS-DYNA and NASTRAN.
  mesh:
    tool: blockmesh
    script: ../examples/i-beam/beam.tg
    expect:
      # Four bays, each with a hole of 24 sides.
      volume:
        near: ${4 * (200 * (2 * 100 * 12 + 200 * 8) - 8 * 12 * radius^2 * sin(pi / 12))}
        within: 0.0001%
      minScaledJacobian: { min: 0.5 }
  bending:
    tool: stress
    script: ../examples/i-beam/bending.yaml
    needs: [mesh]
    expect:
      # Without holes, Timoshenko's beam takes 32.3 kN for this millimetre.
      wallReactionZ: { min: 18000, max: 32300 }
  picture:
    tool: plot
    script: ../examples/i-beam/stress.yaml
    needs: [bending]
