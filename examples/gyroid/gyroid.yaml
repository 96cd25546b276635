# yaml-language-server: $schema=../../schemas/formula.schema.json
# The gyroid divides space into two equal, interwoven networks. Its period here is 10 mm.
version: 1
params:
  k: ${2 * pi / 10}
formula: sin(k * x) * cos(k * y) + sin(k * y) * cos(k * z) + sin(k * z) * cos(k * x)
x: { from: 0, to: 20, cells: 80 }
y: { from: 0, to: 20, cells: 80 }
z: { from: 0, to: 10, cells: 40 }
