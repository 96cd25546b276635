import { openType } from '../part-type.ts';
import { centredBounds } from '../shape.ts';

export const pointType = openType('Point', [], 'One node, at the origin.', () => ({
  kind: 'open',
  bounds: centredBounds(0, 0, 0),
  thickness: 0,
  wires: [{ length: 0, at: () => [0, 0, 0] }],
}));
