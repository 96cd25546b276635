import { expect, test } from 'vitest';
import { fieldline, project } from '../../../test/support/index.ts';

/** An octahedron whose halves are divided along different diagonals, with a sliver between them. */
const mesh = (height) => `*NODE
1,0,0,0\n2,1,0,${height}\n3,1.1,0.9,0\n4,0,1,${height}\n5,0.5,0.5,1\n6,0.5,0.5,-1
*ELEMENT, TYPE=C3D4, ELSET=Body
1,1,2,3,4\n2,1,2,4,5\n3,2,3,4,5\n4,1,3,2,6\n5,1,4,3,6
*NSET, NSET=Cold\n1\n*NSET, NSET=Hot\n3
`;

test.each([
  [1e-2, 0, /^$/],
  [1e-4, 0, /may change the heat flow/],
  [1e-6, 1, /so flat that rounding spoils the answer/],
  [1e-8, 1, /so flat that rounding spoils the answer/],
  [1e-9, 1, /so flat that rounding spoils the answer/],
])('a sliver %s high gives exit %i', async (height, code, message) => {
  const folder = project({
    'a.inp': mesh(height),
    'a.win': 'Mesh a.inp\nCond(Body) = 1\nFixed(Cold) = 0\nFixed(Hot) = 1\nEndFile\n',
  });
  expect(await fieldline(folder, ['heatwave', 'a.win', '--quiet'])).toMatchObject({
    code,
    stderr: expect.stringMatching(message),
  });
});
