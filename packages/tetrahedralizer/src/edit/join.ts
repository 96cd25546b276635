import { blockRanges, concatenated, type Field, type Group, type Mesh } from '@fieldline/mesh';
import { numbersFrom, withCells } from './cells.ts';
import { nodeCountOf } from './nodes.ts';

/** The nodes and cells of both, side by side. A field that one lacks has `fill(name)` there. */
export function joinMeshes(first: Mesh, second: Mesh, fill: (name: string) => number): Mesh {
  const both = [first, second];
  const nodeCounts = both.map(nodeCountOf);
  const cellCounts = both.map(({ cellRegion }) => cellRegion.length);
  const fields = (lists: (readonly Field[])[], counts: number[]): Field[] =>
    distinct(lists).map(({ name, components, values }) => ({
      name,
      components,
      values: concatenated(
        lists.map(
          (list, side) =>
            list.find((field) => field.name === name && field.components === components)?.values ??
            new (values instanceof Int32Array ? Int32Array : Float64Array)(
              components * counts[side],
            ).fill(fill(name)),
        ),
      ),
    }));
  const groups = (lists: (readonly Group[])[], [shift]: number[]): Group[] =>
    distinct(lists).map(({ name }) => {
      const [own, added] = lists.map(
        (list) => list.find((group) => group.name === name)?.members ?? new Int32Array(),
      );
      return { name, members: concatenated([own, added.map((member) => member + shift)]) };
    });
  const shifted = second.blocks.map(({ type, nodes }) => ({
    type,
    nodes: nodes.map((node) => node + nodeCounts[0]),
  }));
  const whole: Mesh = {
    points: concatenated([first.points, second.points]),
    blocks: [...first.blocks, ...shifted],
    cellRegion: concatenated([first.cellRegion, second.cellRegion]),
    nodeRegion:
      (first.nodeRegion ?? second.nodeRegion) &&
      concatenated(both.map((mesh, side) => mesh.nodeRegion ?? new Int32Array(nodeCounts[side]))),
    regionNames: new Map([...second.regionNames, ...first.regionNames]),
    nodeFields: fields([first.nodeFields, second.nodeFields], nodeCounts),
    cellFields: fields([first.cellFields, second.cellFields], cellCounts),
    nodeGroups: groups([first.nodeGroups, second.nodeGroups], nodeCounts),
    cellGroups: groups([first.cellGroups, second.cellGroups], cellCounts),
  };
  if (shifted.length === 0) return whole;
  return withCells(
    whole,
    blockRanges(whole.blocks).map((block) => ({
      ...block,
      parents: numbersFrom(block.first, block.count),
    })),
  );
}

function distinct<Named extends { name: string }>(lists: (readonly Named[])[]): Named[] {
  return lists
    .flat()
    .filter((item, at, all) => all.findIndex(({ name }) => name === item.name) === at);
}
