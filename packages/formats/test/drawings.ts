// Builders for DXF files. An entity is its type, then group codes and values in turn.

export function dxfText(entities, blocks = {}) {
  const groups = (list) => list.flatMap((entity) => [0, ...entity]);
  const defined = Object.entries(blocks).flatMap(([name, [base, ...own]]) => [
    ['BLOCK', 2, name, 10, base[0], 20, base[1]],
    ...own,
    ['ENDBLK'],
  ]);
  const sections = [
    ['SECTION', 2, 'BLOCKS'],
    ...defined,
    ['ENDSEC'],
    ['SECTION', 2, 'ENTITIES'],
    ...entities,
    ['ENDSEC'],
    ['EOF'],
  ];
  return `${groups(sections).join('\r\n')}\r\n`;
}

export const dxfLine = (layer, x1, y1, x2, y2) => [
  'LINE',
  8,
  layer,
  10,
  x1,
  20,
  y1,
  11,
  x2,
  21,
  y2,
];
export const dxfCircle = (layer, x, y, radius) => ['CIRCLE', 8, layer, 10, x, 20, y, 40, radius];

/** A closed polyline. Each corner is x, y and perhaps a bulge. */
export function dxfPolygon(layer, ...corners) {
  return [
    'LWPOLYLINE',
    8,
    layer,
    90,
    corners.length,
    70,
    1,
    ...corners.flatMap(([x, y, bulge = 0], at) => [10, x, 20, y, 42, bulge, 91, at]),
  ];
}
