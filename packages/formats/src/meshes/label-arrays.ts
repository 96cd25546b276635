// Regions and groups as arrays, for the formats that have fields but no sets.
import { indicesWhere, type Field, type Group, type Mesh } from '@fieldline/mesh';

export const REGION = 'region';
const GROUP = 'group:';

export function scalarField(name: string, values: Field['values']): Field {
  return { name, components: 1, values };
}

export function groupMasks(groups: readonly Group[], count: number): Field[] {
  return groups.map(({ name, members }) => {
    const mask = new Int32Array(count);
    for (const member of members) mask[member] = 1;
    return scalarField(GROUP + name, mask);
  });
}

/** The fields, regions and groups of the nodes. */
export function nodeArrays(mesh: Mesh, regionArray = REGION): Field[] {
  return [
    ...(mesh.nodeRegion ? [scalarField(regionArray, mesh.nodeRegion)] : []),
    ...mesh.nodeFields,
    ...groupMasks(mesh.nodeGroups, mesh.points.length / 3),
  ];
}

/** The fields and groups of the cells. */
export function cellArrays(mesh: Mesh): Field[] {
  return [...mesh.cellFields, ...groupMasks(mesh.cellGroups, mesh.cellRegion.length)];
}

/** The first of `regionArrays` that holds whole numbers from 0 up gives the regions. */
export function splitArrays(
  arrays: readonly Field[],
  regionArrays: readonly string[],
): { regions?: Int32Array; groups: Group[]; fields: Field[] } {
  const isLabels = ({ components, values }: Field): boolean =>
    components === 1 && values.every((value) => value >= 0 && (value | 0) === value);
  const [regions] = regionArrays.flatMap((wanted) =>
    arrays.filter((array) => array.name === wanted && isLabels(array)),
  );
  const masks = arrays.filter((array) => array.name.startsWith(GROUP) && isLabels(array));
  return {
    regions: regions && new Int32Array(regions.values),
    groups: masks.map(({ name, values }) => ({
      name: name.slice(GROUP.length),
      members: indicesWhere(values.length, (at) => values[at] !== 0),
    })),
    fields: arrays.filter((array) => array !== regions && !masks.includes(array)),
  };
}

/** Undoes `nodeArrays` and `cellArrays`. */
export function partsOfArrays(
  ofNodes: readonly Field[],
  ofCells: readonly Field[],
  regionArrays: readonly string[] = [REGION],
): Pick<Mesh, 'nodeRegion' | 'nodeGroups' | 'nodeFields' | 'cellGroups' | 'cellFields'> {
  const [nodes, cells] = [splitArrays(ofNodes, regionArrays), splitArrays(ofCells, [])];
  return {
    nodeRegion: nodes.regions,
    nodeGroups: nodes.groups,
    nodeFields: nodes.fields,
    cellGroups: cells.groups,
    cellFields: cells.fields,
  };
}
