import { pointAt, type Vector3 } from '@fieldline/mesh';
import { choice, InputError, real, rest, word } from '@fieldline/script';
import { INTERPOLATIONS } from '../../edit/nodes.ts';
import { aspectOf, longestEdgeOf, refine, REFINEMENTS } from '../../edit/refine.ts';
import { measureOf } from '../../geometry/simplex.ts';
import { BLENDING, command, maybe, POINTS } from '../arguments.ts';
import { simplicialMesh } from '../state.ts';

export const REFINE_COMMAND = command({
  name: 'refine',
  args: [
    choice(['junction', 'constant', 'delta', 'maxsize', 'aspect']),
    maybe(word('field')),
    maybe(BLENDING),
    choice(Object.keys(REFINEMENTS) as (keyof typeof REFINEMENTS)[]),
    POINTS,
    maybe(real('value')),
    rest(real('unused')),
  ],
  summary:
    'Divides, once, each edge, face or tetrahedron on the points, or all its edges: where the field crosses 0 or `value`, or changes by more; or where the size, or the longest edge over the least height, exceeds it.',
  run({ current }, [criterion, field, blending, kind, points, value], place) {
    const mesh = simplicialMesh(current, place);
    const byField = criterion !== 'maxsize' && criterion !== 'aspect';
    if ((byField && !field) || (value === undefined && criterion !== 'junction'))
      throw new InputError(`${criterion} needs a ${byField && !field ? 'field' : 'value'}`, place);
    const limit = criterion === 'junction' ? 0 : (value as number);
    const valueAt = field && byField ? current.attribute(field).get : () => 0;
    const chosen = new Set(points(current));
    const cornersOf = (nodes: readonly number[]): Vector3[] =>
      nodes.map((node) => pointAt(mesh.points, node));
    const wants = (nodes: readonly number[], cell: readonly number[]): boolean => {
      if (!nodes.every((node) => chosen.has(node))) return false;
      if (criterion === 'maxsize') return measureOf(cornersOf(nodes)) > limit * (1 + 1e-12);
      if (criterion === 'aspect') {
        if (nodes.length > 2) return aspectOf(cornersOf(nodes)) > limit;
        const isLongest =
          measureOf(cornersOf(nodes)) >= longestEdgeOf(cornersOf(cell)) * (1 - 1e-12);
        return isLongest && aspectOf(cornersOf(cell)) > limit;
      }
      const [least, most] = [Math.min, Math.max].map((pick) => pick(...nodes.map(valueAt)));
      return criterion === 'delta' ? most - least > limit : least < limit && limit < most;
    };
    const interpolations = new Map(current.interpolations);
    if (field && blending) interpolations.set(field.text, INTERPOLATIONS[blending]);
    current.mesh = refine(mesh, kind, wants, interpolations);
  },
});
