import { expect } from 'vitest';
import { pointsOf, runDeck } from './meshes.ts';

export const near = (values, digits = 10) =>
  values.map((value) =>
    Array.isArray(value) ? near(value, digits) : expect.closeTo(value, digits),
  );
export const CUBE = 'surface/cube/reflect/box/0.,0.,0./1.,1.,1./';
export const grid = (n, from = 0, to = 1) =>
  `rz/xyz/${n},${n},${n}/${from},${from},${from}/${to},${to},${to}/1,1,1`;
export const CONNECT = ['filter/1,0,0', 'setpts', 'search', 'settets'];
export const inclusion = (shape) => [
  CUBE,
  `surface/s/intrface/${shape}`,
  'mregion/in/le cube and lt s',
  'mregion/out/le cube and gt s',
];
export const pointsAfter = async (...lines) => pointsOf((await runDeck(...lines)).mesh);

export const LAYERS = [
  'cmo/create/3dmesh/tet/',
  CUBE,
  'surface/cutplane/intrface/plane/0.,0.,.5/1.,0.,.5/1.,1.,.5/',
  'region/top/ le cube and gt cutplane /',
  'region/bottom/ le cube and le cutplane /',
  'mregion/mattop/ le cube and gt cutplane /',
  'mregion/matbot/ le cube and lt cutplane /',
  'rz/xyz/5,5,1/0.,0.,1.1/1.,1.,1.1/1,1,0/',
  'pset/rayend/seq/1,0,0/',
  'regnpts/top/3/pset,get,rayend/xyz/0.,0.,-.1/0.,1.,-.1/1.,1.,-.1/0,0/',
  'regnpts/bottom/4/pset,get,rayend/xyz/0.,0.,-.1/0.,1.,-.1/1.,1.,-.1/1,.6/',
  'filter/1,0,0/',
  'zq/itp/pset,get,rayend/dud/',
  'setpts',
  'search',
  'settets',
];
