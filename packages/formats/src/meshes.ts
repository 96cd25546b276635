// Every mesh format behind one reader and one table of writers: docs/convert.md.
export type { Feature, MeshFormat } from './meshes/format.ts';
export { readMesh } from './meshes/read.ts';
export * from './meshes/table.ts';
