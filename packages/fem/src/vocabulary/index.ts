export * from './entry.ts';
export * from './loads.ts';
export * from './material.ts';
export * from './metrics.ts';
export * from './model-file.ts';
export * from './points.ts';
export * from './selection.ts';
export * from './supports.ts';
