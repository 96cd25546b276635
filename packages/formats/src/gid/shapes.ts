import type { ShapeName } from '@fieldline/mesh';

export const SHAPE_WORDS: Readonly<Record<ShapeName, string>> = {
  vertex: 'Point',
  line: 'Linear',
  triangle: 'Triangle',
  quad: 'Quadrilateral',
  tetra: 'Tetrahedra',
  pyramid: 'Pyramid',
  prism: 'Prism',
  hexahedron: 'Hexahedra',
};

/** The words of a heading. Quotes or braces keep several together, and `=` is a space. */
export function wordsOf(line: string): string[] {
  const matches = line.matchAll(/"([^"]*)"|\{([^}]*)\}|[^\s=]+/g);
  return Array.from(matches, ([word, quoted, braced]) => quoted ?? braced ?? word);
}
