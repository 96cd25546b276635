# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: A magnetised ball, and a copper ball in an alternating field

steps:
  mesh:
    tool: mesh2d
    script: ../examples/magnetic-ball/ball.min
  magnet:
    tool: permag
    script: ../examples/magnetic-ball/magnet.pin
    needs: [mesh]
  inside:
    tool: analyze
    script: magnet.pou
    args: [--point, '2,3']
    needs: [magnet]
    expect:
      # The field inside is uniform, at two thirds of the remanence.
      Bz: { near: '${2 / 3 * 1.2}', within: 0.2% }
  eddy:
    tool: nelson
    script: ../examples/magnetic-ball/eddy.nin
    needs: [mesh]
    expect:
      # 3π a H² ρ · (x (sinh 2x + sin 2x) / (cosh 2x − cos 2x) − 1), with x = a / δ = 2.
      power:
        near: ${3 * pi * 0.01 * (0.01 / (4e-7 * pi))^2 * 1.7e-8 * (2 * (sinh(4) + sin(4)) / (cosh(4) - cos(4)) - 1)}
        within: 0.2%
  field:
    tool: plot
    script: ../examples/magnetic-ball/magnet.yaml
    needs: [magnet]
  loss:
    tool: plot
    script: ../examples/magnetic-ball/eddy.yaml
    needs: [eddy]
