import { readStl } from '@fieldline/formats/geometry';
import { choice, InputError, optional, readArguments, real, word } from '@fieldline/script';
import { describeHoles, describeSurface } from '../triangles/describe.ts';
import { mendSurface } from '../triangles/mend.ts';
import { triangulatedSolid } from '../triangles/solid.ts';
import type { PartType } from './part-type.ts';

export const FIT_OPTIONS = [word('file'), optional(choice(['Fit', 'NoFit']))] as const;
export const STRENGTH = optional(real('strength', { min: 0, max: 1 }));
const FAB = [STRENGTH, optional(real('cutoff', { min: 0, max: 1 }))] as const;

export const stlType: PartType = {
  name: 'STL',
  options: FIT_OPTIONS,
  fab: FAB,
  summary:
    'The inside of a text or binary STL surface. It is fitted where `Surface` asks, always with its ' +
    'edges, by `strength` (default 1). `cutoff` is accepted, with no effect.',
  read(line) {
    const [name, fit] = readArguments(line, 'Type STL', FIT_OPTIONS);
    return (fab, { stlMethod }) => {
      const [strength = 1] = readArguments(fab, 'Fab', FAB);
      return (workshop) => {
        const surface = workshop.read('STL file', name, '.stl', (file) => {
          const mended = mendSurface(readStl(file), file.name);
          workshop.list(`STL file ${name.text}`, describeSurface(mended));
          for (const doubt of mended.doubts) workshop.warn(doubt, { file: file.name });
          return mended;
        });
        if (surface.holes.length > 0) {
          const reason = `${surface.file} is not closed: ${describeHoles(surface.holes)}`;
          const hint = 'Mend it in the CAD program, or let STLMethod Proximity cover the holes.';
          if (stlMethod === 'Line') throw new InputError(reason, name.place, hint);
          workshop.warn(`${reason}; each hole has been covered`, name.place);
        }
        return triangulatedSolid(surface, {
          strength: fit === 'NoFit' ? 0 : strength,
          unasked: false,
        });
      };
    };
  },
};
