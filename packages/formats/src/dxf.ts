// DXF drawings: docs/formats/dxf.md. They have an entry of their own, as their libraries are large.
export type { Drawing, Layer, Stroke } from './dxf/drawing.ts';
export * from './dxf/read.ts';
export * from './dxf/write.ts';
