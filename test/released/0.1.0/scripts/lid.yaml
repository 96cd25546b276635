version: 1
analysis: plate
unit: mm
outline: { rectangle: [[0, 0], [40, 40]] }
thickness: 1
material: { youngsModulus: 205e9, poissonsRatio: 0.3 }
supports:
  - { on: all, type: simple }
loads:
  - pressure: 1000
nodes: { spacing: 8, graded: false }
