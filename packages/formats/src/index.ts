export {
  allBytes,
  readBytes,
  readText,
  sourceOfBytes,
  type ByteSource,
  type Chunks,
} from './bytes.ts';
export { realColumn } from './columns.ts';
export * from './csv.ts';
export * from './detect.ts';
export * from './heat-data.ts';
export * from './heat-mesh.ts';
export * from './heat-result.ts';
export * from './mesh-result.ts';
export { readMdf, writeMdf, type Encoding } from './mdf.ts';
export * from './points.ts';
export * from './probe.ts';
export * from './run-record.ts';
export * from './stor.ts';
export * from './summary.ts';
export * from './zone.ts';
export * from './zone-tables.ts';
export * from './mou.ts';
