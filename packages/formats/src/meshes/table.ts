import { VTU } from '../vtk/write-vtu.ts';
import { AVS } from './avs.ts';
import type { MeshFormat } from './format.ts';

/** The formats that can be written. Of two with one extension, the first is meant. */
export const MESH_FORMATS: readonly MeshFormat[] = [VTU, AVS];

/** The extensions to try for a mesh that is named without one. */
export const MESH_EXTENSIONS: readonly string[] =
  '.mdf .vtu .msh .vtk .mou .inp .avs .ucd .bdf .nas'.split(' ');
