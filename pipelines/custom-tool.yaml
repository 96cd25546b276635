# yaml-language-server: $schema=../schemas/pipeline.schema.json
version: 1
title: Fin efficiency, from a tool written in Python

tools:
  fin:
    command: [python3, ../examples/custom-tool/fin.py]
    contract: true

cases:
  aluminium: { conductivity: 200 }
  steel: { conductivity: 50 }

sweep:
  length: { from: 0.005, to: 0.5, count: 4, scale: log }

steps:
  fin:
    tool: fin
    script: ../examples/custom-tool/fin.json
    expect:
      efficiency:
        near: ${tanh(length * sqrt(80000 / conductivity)) / (length * sqrt(80000 / conductivity))}
        within: 1e-9
