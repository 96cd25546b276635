/** The project that `fieldline init` writes, by file name. */
export const STARTER_FILES: Readonly<Record<string, string>> = {
  'pipeline.yaml': `# yaml-language-server: $schema=pipeline.schema.json
version: 1
title: A heated ball in a cooled block

# Try: fieldline watch pipeline.yaml, and edit a value here or in a script.
params:
  cell: 1 # mm
  radius: 6 # mm
  power: 2 # W

steps:
  mesh:
    tool: metamesh
    script: heater.min
  heat:
    tool: heatwave
    script: heater.win
    needs: [mesh]
    expect:
      heatOut: { near: '\${power}', within: 2% }
  picture:
    tool: plot
    script: slice.yaml
    needs: [heat]

# To compare several designs, remove the # from these lines:
# sweep:
#   radius: [4, 6, 8]
`,
  'heater.min': `* The geometry, in mm: a ball in the middle of a 40 mm cube.
Param cell = 1
Param radius = 6

Global
  XMesh
    -20 20 \${cell}
  End
  YMesh
    -20 20 \${cell}
  End
  ZMesh
    -20 20 \${cell}
  End
  RegName 1 Block
  RegName 2 Heater
  RegName 3 ColdPlate
End

Part
  Type Box
  Region Block
  Fab 40 40 40
End

Part
  Type Sphere
  Region Heater
  Fab \${radius}
  Surface Region Block 1
End

Part
  Type BoundZDn
  Region ColdPlate
End

EndFile
`,
  'heater.win': `* The materials, in SI units. Faces that are not Fixed are insulated.
Param radius = 6
Param power = 2

Mode Static
DUnit mm

* Block: filled epoxy
Cond(1) = 1.5

* Heater: steel, with the power spread over its volume
Cond(2) = 15
Source(2) = \${power / (4 / 3 * pi * (radius / 1000)^3)}

* Cold plate
Fixed(3) = 20

EndFile
`,
  'slice.yaml': `version: 1
quantity: temperature
slice:
  file: heater.001
  normal: y
  at: 0
`,
};
