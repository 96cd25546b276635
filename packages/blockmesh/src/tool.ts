import type { Chunks } from '@fieldline/formats';
import { DECK_FORMATS } from '@fieldline/formats/decks';
import { writeVtu } from '@fieldline/formats/vtu';
import { brief, counted, InputError } from '@fieldline/script';
import { requireMemory, scriptOf, warnOnce, writeUnlessInput, type Tool } from '@fieldline/toolkit';
import { assemble } from './assembly/assemble.ts';
import { cellQualities, countBodies } from './assembly/quality.ts';
import type { Deck } from './deck/model.ts';
import { parseDeck } from './deck/parse.ts';
import { judge, warnOfTurnedLoads } from './doubts.ts';
import { deckModel } from './export.ts';
import { includerFor } from './includes.ts';
import { meshPart } from './part/cells.ts';
import { Topology } from './part/topology.ts';
import { meshToWrite, report } from './report.ts';

const BYTES_PER_NODE = 400;
const MAX_NODES = 99_999_999;

export const blockmeshTool: Tool = {
  name: 'blockmesh',
  extensions: ['.tg'],
  async run(job) {
    const warn = warnOnce(job);
    const write = (extension: string, chunks: Chunks): void =>
      writeUnlessInput(job, job.prefix + job.extension(extension), chunks);
    const source = scriptOf(job);
    const deck = parseDeck(source, job.parameters, warn, includerFor(job, source));
    const topologies = deck.parts.map((part) => new Topology(part));
    requireRoom(deck, topologies);
    warnOfTurnedLoads(deck, warn);
    if (job.options.check) return;
    const parts = [];
    for (const [at, part] of deck.parts.entries()) {
      await job.progress('meshing', at / deck.parts.length);
      parts.push(meshPart(part, topologies[at]));
    }
    await job.progress('merging');
    const model = assemble(parts, deck, warn);
    const qualities = cellQualities(model.mesh);
    const bodies = countBodies(model.mesh);
    if (bodies > 1 && deck.tolerance)
      warn(`after merging, the model is ${bodies} separate bodies`, deck.tolerance.place);
    const failure = judge(model, qualities, warn);
    await job.progress('writing');
    write('.vtu', writeVtu(meshToWrite(model, qualities)));
    for (const solver of failure ? [] : deck.solvers.keys()) {
      await job.progress(`writing for ${DECK_FORMATS[solver].title}`);
      const { extension, write: writeDeck } = DECK_FORMATS[solver];
      write(
        extension,
        writeDeck(deckModel(model, deck, solver, deck.title || job.prefix, warn), warn),
      );
    }
    const blocks = topologies.reduce(
      (count, topology, at) =>
        count + topology.blocks.length * (deck.parts[at].copies?.length ?? 1),
      0,
    );
    report(job, model, qualities, { parts: deck.parts.length, blocks, bodies });
    if (failure) throw failure;
  },
};

function requireRoom({ parts }: Deck, topologies: readonly Topology[]): void {
  let nodes = 0;
  parts.forEach(({ copies, place }, at) => {
    nodes += topologies[at].nodeCount * (copies?.length ?? 1);
    if (nodes > MAX_NODES)
      throw new InputError(
        `the model has ${brief(nodes)} nodes, and the limit is ${counted(MAX_NODES, 'node')}`,
        place,
      );
    requireMemory(BYTES_PER_NODE * nodes, counted(nodes, 'node'), place);
  });
}
