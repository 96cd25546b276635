import { isDeepStrictEqual } from 'node:util';
import { blockRanges, CELL_TYPES, type Field, type Mesh } from '@fieldline/mesh';
import { InputError, type Warn } from '@fieldline/script';
import type { Chunks } from '../bytes.ts';
import { textRows } from '../columns.ts';
import { ALL_CELL_TYPES, ALL_FEATURES, fitFields, fitMesh, namer } from '../meshes/fit.ts';
import type { FormatTraits, SeriesFormat } from '../meshes/format.ts';
import { cellArrays, nodeArrays } from '../meshes/label-arrays.ts';
import { rowText } from '../meshes/rows.ts';
import { SHAPE_WORDS } from './shapes.ts';
import { quotedNamer, writeGidMesh } from './write-mesh.ts';

/** The numbers of components of a scalar, a vector and a symmetric matrix. */
const WIDTHS = [1, 3, 6];
const KINDS = ['Scalar', 'Vector', 'Matrix'];
const MAX_FLAVIA_NAME = 15;

function rows(field: Field, first = 0, count = field.values.length / field.components): Chunks {
  return textRows(count, (at) => `${first + at + 1} ${rowText(field, first + at)}`);
}

function* writeFlaviaStep(mesh: Mesh, warn: Warn, step: number): Chunks {
  const clean = (name: string): string => name.replace(/[^!-~]/g, '_').replace(/^(?![a-z])/i, 'R');
  const spell = namer('GiD', clean, warn, { limit: MAX_FLAVIA_NAME });
  const fields = fitFields(nodeArrays(mesh), WIDTHS, 'GiD', warn);
  if (fields.length === 0)
    throw new InputError(
      'there is no field on nodes to write as a result',
      undefined,
      'Write the mesh alone, with --to gid.',
    );
  for (const field of fields) {
    yield `${spell(field.name)} 1 ${mesh.time ?? step} ${WIDTHS.indexOf(field.components) + 1} 1 0\n`;
    yield* rows(field);
  }
}

function* writePostStep(mesh: Mesh, warn: Warn, step: number): Chunks {
  const blocks = blockRanges(mesh.blocks).map((block) => ({
    ...block,
    shape: SHAPE_WORDS[CELL_TYPES[block.type][0]],
  }));
  const [ofNodes, ofCells] = [nodeArrays(mesh), cellArrays(mesh)].map((fields) => {
    const spell = quotedNamer(warn);
    return fitFields(fields, WIDTHS, 'GiD', warn).map((field) => ({
      ...field,
      name: spell(field.name),
    }));
  });
  if (mesh.time !== undefined && ofNodes.length + ofCells.length === 0)
    warn('GiD cannot hold a time without a field: left out');
  if (step === 0) {
    yield 'GiD Post Results File 1.0\n# encoding utf-8\n';
    for (const shape of new Set(blocks.map((block) => block.shape))) {
      yield `GaussPoints "${shape}" ElemType ${shape}\nNumber Of Gauss Points: 1\n`;
      yield 'Natural Coordinates: Internal\nEnd GaussPoints\n';
    }
  }
  function* result({ name, components }: Field, place: string, values: Chunks): Chunks {
    yield `Result "${name}" "Time" ${mesh.time ?? step} ${KINDS[WIDTHS.indexOf(components)]} ${place}\nValues\n`;
    yield* values;
    yield 'End Values\n';
  }
  for (const field of ofNodes) yield* result(field, 'OnNodes', rows(field));
  for (const field of ofCells) {
    for (const { shape, first, count } of blocks)
      yield* result(field, `OnGaussPoints "${shape}"`, rows(field, first, count));
  }
}

function resultFormat(
  own: Omit<FormatTraits, 'encodings' | 'cellTypes'>,
  writeStep: typeof writePostStep,
): SeriesFormat {
  const traits = { ...own, encodings: ['ascii'], cellTypes: ALL_CELL_TYPES };
  return {
    ...traits,
    *files(name, series, warn) {
      const first = fitMesh(series[0](), traits, warn);
      function* steps(): Chunks {
        for (const [step, load] of series.entries()) {
          const mesh = step === 0 ? first : fitMesh(load(), traits, warn);
          if (
            !(['points', 'blocks', 'cellRegion'] as const).every((part) =>
              isDeepStrictEqual(mesh[part], first[part]),
            )
          )
            throw new InputError(
              `GiD needs one mesh for all steps, and that of step ${step + 1} differs`,
            );
          yield* writeStep(mesh, warn, step);
        }
      }
      yield [
        `${name.replace(/\.[^.]*$/, '')}.msh`,
        writeGidMesh(first, warn, own.holds.includes('regionNames')),
      ];
      yield [name, steps()];
    },
  };
}

export const GID_RESULTS = resultFormat(
  {
    name: 'gid-res',
    title: 'GiD results',
    extensions: ['.flavia.res'],
    holds: ['regions', 'nodeRegions', 'nodeGroups', 'nodeFields', 'time'],
  },
  writeFlaviaStep,
);

export const GID_POST_RESULTS = resultFormat(
  {
    name: 'gid-post-res',
    title: 'GiD post results',
    extensions: ['.post.res'],
    holds: ALL_FEATURES,
  },
  writePostStep,
);
