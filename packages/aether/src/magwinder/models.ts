// The models of parts, each as it lies on the workbench.
import type { Model } from './models/model.ts';
import { THICK_MODELS } from './models/thick.ts';
import { THIN_MODELS } from './models/thin.ts';

export type { Model };
export const MODELS: readonly Model[] = [...THIN_MODELS, ...THICK_MODELS];
