import type { Mass } from '@fieldline/fem';
import { pickRows } from '@fieldline/mesh';
import { Neighbours, type Arena, type Network } from '@fieldline/numerics';
import type { Curve } from '@fieldline/numerics/curve';
import { InputError, type Warn } from '@fieldline/script';
import type { Table } from '../model.ts';
import type { Assembly } from '../setup/assembly.ts';
import type { Pairs } from '../setup/pairs.ts';
import type { Held } from '../setup/held.ts';
import type { Layout } from '../setup/layout.ts';
import type { Region } from '../setup/regions.ts';
import { findSurfaces } from '../setup/surfaces.ts';
import { VaryingConduction } from './conduction.ts';
import { cooled, Exchange, radiated, supplied } from './exchange.ts';
import type { Parts } from './heat-terms.ts';
import { StepShaper, type Bend } from './reshape.ts';
import { Storage } from './storage.ts';
import type { Term } from './term.ts';

export function volumeTerms({ regions, functions, massOf }: Layout): Term[] {
  return regions.conductors().flatMap((material) => {
    const { key, source, perfusion } = material;
    const laws = {
      [`From the source of material ${key}`]: source
        ? supplied(functions.drive(source, 'power density'))
        : undefined,
      [`From the perfusion of material ${key}`]:
        perfusion && cooled(perfusion.rate, functions.drive(perfusion.temperature, 'temperature')),
    };
    return Object.entries(laws).flatMap(([label, law]) =>
      law ? [new Exchange({ label }, massOf(material), law)] : [],
    );
  });
}

export function surfaceTerms(layout: Layout, warn: Warn): Term[] {
  const { functions } = layout;
  const surfaces = findSurfaces(layout);
  checkSurfaces(layout, surfaces, warn);
  return [...surfaces].flatMap(([region, mass]) => {
    const { convection, radiation, flux } = region.material;
    const laws = {
      convection:
        convection &&
        cooled(convection.coefficient, functions.drive(convection.ambient, 'temperature')),
      radiation:
        radiation &&
        radiated(radiation.emissivity, functions.drive(radiation.ambient, 'temperature')),
      flux: flux && supplied(functions.drive(flux.value, 'flux'), flux.sign),
    };
    return Object.entries(laws).flatMap(([name, law]) =>
      law && mass.nodes.length > 0
        ? [new Exchange({ label: `In by ${name}, region ${region.number}`, region }, mass, law)]
        : [],
    );
  });
}

/** A condition that acts nowhere is a mistake. The original lets a buried material have an emissivity. */
function checkSurfaces({ regions }: Layout, surfaces: ReadonlyMap<Region, Mass>, warn: Warn): void {
  for (const { material, title, number } of surfaces.keys()) {
    const sharers = [...surfaces].filter(([other]) => other.material === material);
    if (sharers[0][0].number !== number || sharers.some(([, mass]) => mass.nodes.length > 0))
      continue;
    const { convection, radiation, flux } = material;
    const isSolid = regions.conducting[number] === 1;
    const reason = `${title} ${isSolid ? 'borders no void' : 'covers no face of a conductor'}, so this acts nowhere`;
    const hint = isSolid
      ? 'The outer faces of a mesh are insulated. Give the condition to a region that marks them.'
      : 'A region of nodes must hold all the corners of a face on the outside of a conductor.';
    if (convection ?? flux ?? !isSolid)
      throw new InputError(reason, (convection ?? flux ?? radiation)?.place, hint);
    if (radiation?.emissivity) warn(`${reason}. ${hint}`, radiation.place);
  }
}

/** `u` holds the temperatures before anything is fixed. */
export function partsOf(
  arena: Arena,
  layout: Layout,
  held: Held,
  { network, varying }: Assembly,
  terms: readonly Term[],
  u: Float64Array,
): Parts {
  const { domain, script, regions, functions, massOf } = layout;
  const tables: Parts['tables'][number][] = [];
  const bends: Bend[] = [];
  const curveOf = (
    property: Table,
    isStored: boolean,
    nodes: Int32Array,
    weights: Float64Array,
  ): Curve => {
    const table = functions.property(property, isStored ? 'specific heat' : 'conductivity');
    tables.push({ table, nodes });
    bends.push({ curve: table.curve, nodes, weights, isStored });
    return table.curve;
  };
  const conduction =
    varying.length > 0 ? new VaryingConduction(arena, domain.nodeCount) : undefined;
  for (const links of varying) {
    const { nodes } = massOf(links.material);
    const weights = pickRows(sumsAtNodes(links, domain.nodeCount), 1, nodes);
    conduction?.add(
      links,
      curveOf(links.material.conductivity as Table, false, nodes, weights),
      nodes,
    );
  }
  const storage = (script.mode === 'dynamic' ? regions.conductors() : []).map((material) => {
    const { density = 0, specificHeat = 0 } = material;
    const mass = massOf(material);
    if (typeof specificHeat === 'number') return new Storage(mass, density, specificHeat, u);
    const weights = mass.lumps.map((lump) => density * lump);
    return new Storage(mass, density, curveOf(specificHeat, true, mass.nodes, weights), u);
  });
  const shaper = bends.length > 0 ? new StepShaper(bends, constantSums(network)) : undefined;
  const fixed = held.regions.map((own) => ({
    ...own,
    drive: functions.drive(own.region.material.fixed ?? 0, 'temperature'),
  }));
  return { fixed, terms, storage, conduction, shaper, tables };
}

function sumsAtNodes({ nodes, conductances }: Pairs, size: number): Float64Array {
  const sums = new Float64Array(size);
  nodes.forEach((node, end) => (sums[node] += conductances[end >> 1]));
  return sums;
}

/** The conductances that vary are still 0. */
function constantSums(network: Network): Float32Array {
  const neighbours = new Neighbours(network);
  return new Float32Array(network.size).map((_, node) => {
    let sum = 0;
    for (let at = neighbours.of(node) - 1; at >= 0; at--) sum += neighbours.conductances[at];
    return sum;
  });
}
