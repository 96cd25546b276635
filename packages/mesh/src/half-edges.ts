// Edge 3t + n of triangle t runs from its corner n to the next.

export function nextEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}
