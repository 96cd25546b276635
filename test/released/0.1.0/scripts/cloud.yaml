version: 1
formula: 1 - z / 2
x: { from: 0, to: 2, cells: 2 }
y: { from: 0, to: 2, cells: 2 }
z: { from: 0, to: 2, cells: 2 }
