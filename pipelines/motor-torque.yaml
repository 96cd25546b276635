# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: The torque of a permanent-magnet motor against the angle of its rotor

sweep:
  angle: { from: 0, to: 90, step: 15 }

steps:
  mesh:
    tool: mesh2d
    script: ../examples/pm-motor/motor.min
  field:
    tool: permag
    script: ../examples/pm-motor/motor.pin
    needs: [mesh]
    expect:
      iterations: { max: 24 }
  torque:
    tool: analyze
    script: ../examples/pm-motor/torque.scr
    needs: [field]
    expect:
      # Nearly a sinusoid, which is 0 where the poles of the rotor and the stator line up.
      rotorTorque: { near: '${-113 * cos(angle * pi / 90)}', within: 2 }
  picture:
    tool: plot
    script: ../examples/pm-motor/field.yaml
    needs: [field]
