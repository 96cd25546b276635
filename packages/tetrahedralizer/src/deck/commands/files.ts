import { readPoints, type Chunks } from '@fieldline/formats';
import { formatNamed, MESH_FORMATS } from '@fieldline/formats/meshes';
import { newMesh } from '@fieldline/mesh';
import {
  choice,
  flag,
  InputError,
  quote,
  word,
  type Argument,
  type Token,
} from '@fieldline/script';
import { readMeshFile, writeUnlessInput } from '@fieldline/toolkit';
import { withCells } from '../../edit/cells.ts';
import { storFile, zoneFiles } from '../../output.ts';
import { doubtOf } from '../../report.ts';
import { voronoiOf } from '../../voronoi.ts';
import { command, maybe, OBJECT, SWITCH, three } from '../arguments.ts';
import { finishedMesh } from '../finish.ts';
import { withChildren } from '../node-types.ts';
import { MeshObject, simplicialMesh } from '../state.ts';

const FOR_FEHM = ['fehm', 'stor', 'zone'];
const UNSUPPORTED = /^(x3d|chad|datex|dcm)$/i;

function kind(names: readonly string[]): Argument<string> {
  return {
    syntax: 'format',
    read(cursor) {
      const token = cursor.peek();
      if (token && UNSUPPORTED.test(token.text))
        throw new InputError(
          `the format ${quote(token.text)} is not supported`,
          token.place,
          'Use avs, gmv or vtu.',
        );
      return choice(names).read(cursor);
    },
  };
}

/** Outputs stay in the output folder. */
const OUTPUT: Argument<Token> = {
  syntax: 'file',
  read(cursor) {
    const name = cursor.take('the name of a file');
    if (/^[^./\\:\p{Cc}][^/\\:\p{Cc}]*$/u.test(name.text)) return name;
    throw cursor.error('give a plain name for the file; --out-dir chooses the folder', name.place);
  },
};

const FORMATS = MESH_FORMATS.map(({ name }) => name);

export const FILE_COMMANDS = [
  command({
    name: 'read',
    args: [
      kind([...FORMATS, 'mesh', 'points']),
      word('file'),
      maybe(OBJECT),
      maybe(three('nodes,cells,fields', SWITCH)),
    ],
    summary:
      'Replaces an object by a mesh in any format that `convert` reads, or by a table of `points`. A 0 leaves out the cells or the fields.',
    async run(deck, [format, { text, place }, name, [, hasCells, hasFields] = [1, 1, 1]]) {
      const { job } = deck;
      const path = job.find('mesh', [text], place);
      const read = format === 'points' ? job.read(path, readPoints) : await readMeshFile(job, path);
      const mesh = hasCells ? read : withCells(read, []);
      deck.define(
        deck.nameOf(name),
        new MeshObject(hasFields ? mesh : { ...mesh, nodeFields: [], cellFields: [] }),
      );
    },
  }),
  command({
    name: 'dump',
    args: [kind([...FORMATS, ...FOR_FEHM, 'coord']), OUTPUT, maybe(OBJECT), flag('children')],
    summary:
      'Writes an object in a format of `convert`. For `stor`, `zone` and `fehm` (both, and the mesh), `file` starts the names. With `children`, each material has its own nodes on an interface.',
    run(deck, [format, { text, place }, name, hasChildren]) {
      const [{ job }, object] = [deck, deck.object(name)];
      if (hasChildren || FOR_FEHM.includes(format)) simplicialMesh(object, place);
      const mesh = finishedMesh(deck, object);
      if (mesh.points.length === 0) throw new InputError('the mesh object has no points', place);
      if (!FOR_FEHM.includes(format)) {
        const { write } = formatNamed(format === 'coord' ? 'fehm' : format);
        return writeUnlessInput(
          job,
          text,
          write(hasChildren ? withChildren(mesh) : mesh, (message) => job.warn(message, place)),
          place,
        );
      }
      if (hasChildren) throw new InputError('the files for FEHM have no child nodes', place);
      const voronoi = voronoiOf(mesh);
      const doubt = format === 'zone' ? undefined : doubtOf(voronoi);
      if (doubt) job.warn(`${doubt}; put recon before this`, place);
      const bare = newMesh(mesh.points, mesh.blocks);
      const files: Record<string, Chunks> = {
        ...(format === 'fehm' && { '.fehmn': formatNamed('fehm').write(bare, job.warn) }),
        ...(format !== 'zone' && storFile(voronoi)),
        ...(format !== 'stor' && zoneFiles(mesh, voronoi)),
      };
      for (const [end, chunks] of Object.entries(files))
        writeUnlessInput(job, text + end, chunks, place);
    },
  }),
];
