import { readUtm } from '@fieldline/formats/geometry';
import { outerTriangles } from '@fieldline/mesh';
import { readArguments } from '@fieldline/script';
import { describeSurface } from '../triangles/describe.ts';
import { mendSurface } from '../triangles/mend.ts';
import { triangulatedSolid } from '../triangles/solid.ts';
import type { PartType } from './part-type.ts';
import { FIT_OPTIONS, STRENGTH } from './stl.ts';

export const utmType: PartType = {
  name: 'UTM',
  options: FIT_OPTIONS,
  fab: [STRENGTH],
  ignores: ['Surface'],
  summary:
    'The tetrahedra of a .UTM file, fitted against all earlier parts by `strength` (default 0.95).',
  read(line) {
    const [name, fit] = readArguments(line, 'Type UTM', FIT_OPTIONS);
    return (fab) => {
      const [strength = 0.95] = readArguments(fab, 'Fab', [STRENGTH]);
      return (workshop) => {
        const surface = workshop.read('tetrahedral mesh', name, '.utm', (file) => {
          const mended = mendSurface(outerTriangles(readUtm(file)), file.name);
          workshop.list(`Surface of ${name.text}`, describeSurface(mended));
          for (const doubt of mended.doubts) workshop.warn(doubt, { file: file.name });
          return mended;
        });
        return triangulatedSolid(surface, {
          strength: fit === 'NoFit' ? 0 : strength,
          unasked: true,
        });
      };
    };
  },
};
