version: 1
analysis: planeStress
unit: mm
mesh: strip.vtu
thickness: 1
material: { youngsModulus: 205e9, poissonsRatio: 0.3 }
supports:
  - { on: [{ x: 0 }, { y: 0 }], type: symmetry }
loads:
  - { force: [100, 0], on: { x: 4 } }
points:
  end: [4, 1]
