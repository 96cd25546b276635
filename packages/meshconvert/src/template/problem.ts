// The problem file: which templates to fill in, and what lies on which part of the mesh.
import { basename, dirname } from 'node:path';
import { Entry, readSelection, type Selection } from '@fieldline/fem/vocabulary';
import { readText } from '@fieldline/formats';
import { cross, norm, scale, type Vector3 } from '@fieldline/mesh';
import { quote, sourceFromText, suggest, type Place, type Source } from '@fieldline/script';
import { validateYaml, YamlFile } from '@fieldline/script/yaml';
import { findFrom, MAX_SCRIPT_BYTES, type Job } from '@fieldline/toolkit';
import { isProblem } from '../target.ts';
import {
  filledIn,
  GEOMETRIES,
  GLOBAL_AXES,
  isSame,
  readDefinitions,
  type Definition,
  type Field,
} from './definitions.ts';
import { PROBLEM_SCHEMA } from './problem-schema.ts';

export interface Assignment {
  readonly name: string;
  readonly on: Selection;
  readonly fields: readonly Field[];
  readonly dimension?: number;
  readonly place: Place;
}

export interface Interval {
  readonly data: readonly Field[];
  readonly conditions: readonly Assignment[];
}

export interface Problem {
  readonly mesh: Entry | undefined;
  readonly templates: readonly Source[];
  readonly elements: Selection | undefined;
  readonly data: readonly Field[];
  readonly materials: readonly Assignment[];
  readonly intervals: readonly Interval[];
  /** Each matrix takes a local vector to a global one, and is given row by row. */
  readonly axes: readonly { readonly name: string; readonly matrix: readonly number[] }[];
  /** Those of the .cnd file, if there is one. */
  readonly conditions: readonly Definition[] | undefined;
}

/** `path` is a problem file, or a template that needs nothing but the mesh. */
export function loadProblem(job: Job, path: string): Problem {
  const read = (own: string): Source => job.read(own, (file) => readText(file, MAX_SCRIPT_BYTES));
  const isBare = !isProblem(path);
  const bare = `version: 1\ntemplate: ${JSON.stringify(basename(path))}`;
  const file = new YamlFile(isBare ? sourceFromText(basename(path), bare) : read(path));
  if (!isBare) file.expandParameters(job.parameters);
  const root = new Entry(file, job.parameters, validateYaml(file, PROBLEM_SCHEMA));
  const paths = root
    .get('template')
    .items()
    .map(({ text, place }) =>
      isBare ? path : findFrom(job, [dirname(path), dirname(job.input)], 'template', [text], place),
    );
  const [conditions, materials, data] = ['.cnd', '.mat', '.prb'].map((extension) => {
    const own = job.tryFind([paths[0].replace(/(\.\w*)?$/, extension)]);
    return own === undefined ? undefined : readDefinitions(read(own));
  });
  const axes = membersOf(root.find('axes')).map(([own, entry]) => ({
    name: own,
    matrix: matrixOf(entry),
  }));
  const assignment = (
    own: string,
    entry: Entry,
    key: Entry,
    known: readonly Definition[] | undefined,
  ): Assignment => {
    const wanted = typeof key.value === 'string' ? key.text : own;
    const declared =
      known &&
      (known.find((other) => isSame(other.name, wanted)) ??
        key.fail(
          `the template defines no ${quote(wanted)}.${suggest(
            wanted,
            known.map((other) => other.name),
          )}`,
        ));
    if (!known && entry.find('base')) key.fail('the template has no .mat file');
    const fields = filledIn(declared?.fields, entry.find('values'));
    const names = [GLOBAL_AXES, ...axes.map((other) => other.name)];
    for (const { value, isAxes } of fields)
      if (isAxes && !names.some((other) => isSame(other, String(value))))
        entry.fail(`there are no axes ${quote(String(value))}`, `There are ${names.join(', ')}.`);
    const over = entry.find('over');
    const dimension = over ? GEOMETRIES.indexOf(over.text) : declared?.dimension;
    return { name: own, on: readSelection(entry.get('on')), fields, dimension, place: entry.place };
  };
  const conditionsOf = (owner: Entry | undefined): Assignment[] =>
    (owner?.find('conditions')?.items() ?? []).map((entry) =>
      assignment(entry.get('name').text, entry, entry.get('name'), conditions),
    );
  const dataOf = (part: string, owner: Entry | undefined): Field[] =>
    filledIn(data && (data.find((own) => own.name === part)?.fields ?? []), owner?.find('data'));
  const common = conditionsOf(root);
  return {
    mesh: root.find('mesh'),
    templates: paths.map(read),
    elements: root.find('elements') && readSelection(root.get('elements')),
    data: dataOf('problem', root),
    materials: membersOf(root.find('materials')).map(([own, entry]) =>
      assignment(own, entry, entry.find('base') ?? entry, materials),
    ),
    intervals: (root.find('intervals')?.items() ?? [undefined]).map((own) => ({
      data: dataOf('interval', own),
      conditions: [...common, ...conditionsOf(own)],
    })),
    axes,
    conditions,
  };
}

function membersOf(entry: Entry | undefined): [string, Entry][] {
  return entry?.keys().map((key) => [key, entry.get(key)]) ?? [];
}

function matrixOf(entry: Entry): number[] {
  const [towards, along] = ['x', 'z'].map((key) => entry.get(key).numbers() as Vector3);
  const across = cross(along, towards);
  if (!(norm(across) > 1e-9 * norm(along) * norm(towards)))
    entry.fail('x and z must point different ways');
  const columns = [cross(across, along), across, along].map((axis) => scale(axis, 1 / norm(axis)));
  return [0, 1, 2].flatMap((row) => columns.map((axis) => axis[row] + 0));
}
