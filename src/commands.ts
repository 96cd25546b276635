import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type * as Mesher from '@fieldline/mesh3d-metamesh/cli';
import type { Installation } from '@fieldline/pipeline';
import type * as Pipeline from '@fieldline/pipeline/cli';
import type { Subcommand, ToolSubcommand } from '@fieldline/toolkit';
import type * as Viewers from '@fieldline/viewers/cli';

interface Entry<Command> {
  readonly summary: string;
  load(): Promise<Command>;
}

const mesher = (): Promise<typeof Mesher> => import('@fieldline/mesh3d-metamesh/cli');
const viewers = (): Promise<typeof Viewers> => import('@fieldline/viewers/cli');
const pipeline = (): Promise<typeof Pipeline> => import('@fieldline/pipeline/cli');

/** The subcommands that a pipeline can use as steps, each with the package that holds it. */
export const TOOLS: Readonly<Record<string, Entry<ToolSubcommand> & { readonly package: string }>> =
  {
    metamesh: {
      summary: 'Build a fitted hexahedral mesh from a geometry script',
      package: 'mesh3d-metamesh',
      load: async () => (await mesher()).metamesh,
    },
    mesh2d: {
      summary: 'Build a mesh of triangles or quadrilaterals from a script or a drawing',
      package: 'mesh2d',
      load: async () => (await import('@fieldline/mesh2d/cli')).mesh2d,
    },
    tetrahedralizer: {
      summary: 'Make tetrahedra from a mesh, from points or from an X3D deck',
      package: 'tetrahedralizer',
      load: async () => (await import('@fieldline/tetrahedralizer/cli')).tetrahedralizer,
    },
    geomesh: {
      summary: 'Mesh a zoned grid, layers of rock or a well',
      package: 'geomesh',
      load: async () => (await import('@fieldline/geomesh/cli')).geomesh,
    },
    blockmesh: {
      summary: 'Build a multi-block mesh of bricks or shells, and decks for other solvers',
      package: 'blockmesh',
      load: async () => (await import('@fieldline/blockmesh/cli')).blockmesh,
    },
    heatwave: {
      summary: 'Solve static or dynamic heat conduction',
      package: 'heatwave',
      load: async () => (await import('@fieldline/heatwave/cli')).heatwave,
    },
    kb2: {
      summary: 'Follow shocks, impacts and detonations in two dimensions',
      package: 'kb2-hydro',
      load: async () => (await import('@fieldline/kb2-hydro/cli')).kb2,
    },
    kbt: {
      summary: 'Write an equation-of-state table for kb2',
      package: 'kb2-hydro',
      load: async () => (await import('@fieldline/kb2-hydro/cli')).kbt,
    },
    aether: {
      summary: 'Solve for electromagnetic pulses, resonances and RF fields',
      package: 'aether',
      load: async () => (await import('@fieldline/aether/cli')).aether,
    },
    magwinder: {
      summary: 'Cut coils into current elements for aether',
      package: 'aether',
      load: async () => (await import('@fieldline/aether/cli')).magwinder,
    },
    efg: {
      summary: 'Solve a thin plate, a shell or a cracked body without elements',
      package: 'efg-plates',
      load: async () => (await import('@fieldline/efg-plates/cli')).efg,
    },
    permag: {
      summary: 'Solve the static field of coils, iron and magnets in two dimensions',
      package: 'magnetics2d',
      load: async () => (await import('@fieldline/magnetics2d/cli')).permag,
    },
    nelson: {
      summary: 'Solve alternating magnetic fields and eddy currents in two dimensions',
      package: 'magnetics2d',
      load: async () => (await import('@fieldline/magnetics2d/cli')).nelson,
    },
    stress: {
      summary: 'Find the stresses and vibrations of an elastic body',
      package: 'stress',
      load: async () => (await import('@fieldline/stress/cli')).stress,
    },
    analyze: {
      summary: 'Take points, scans, integrals and limits from a solution',
      package: 'viewers',
      load: async () => (await viewers()).analyze,
    },
    plot: {
      summary: 'Draw a slice, a surface, probe traces or curves as a PNG picture',
      package: 'viewers',
      load: async () => (await viewers()).plot,
    },
    convert: {
      summary: 'Write a mesh or a result in another format',
      package: 'meshconvert',
      load: async () => (await import('@fieldline/meshconvert/cli')).convert,
    },
    dxf: {
      summary: 'Convert between a DXF drawing and a mesh2d script',
      package: 'mesh2d',
      load: async () => (await import('@fieldline/mesh2d/cli')).dxf,
    },
    stl: {
      summary: 'Check an STL file, or scale, move or convert it',
      package: 'mesh3d-metamesh',
      load: async () => (await mesher()).stl,
    },
    utm: {
      summary: 'Check a .UTM file of tetrahedra',
      package: 'mesh3d-metamesh',
      load: async () => (await mesher()).utm,
    },
    mmi: {
      summary: 'Convert an Analyze or NIfTI volume to an .MMI image',
      package: 'mesh3d-metamesh',
      load: async () => (await mesher()).mmi,
    },
    tabulate: {
      summary: 'Write a table, an elevation table or an .MMI image from a formula',
      package: 'mesh3d-metamesh',
      load: async () => (await mesher()).tabulate,
    },
  };

/** Every subcommand. Only the one that is asked for is loaded. */
export const COMMANDS: Readonly<Record<string, Entry<Subcommand>>> = {
  init: {
    summary: 'Write a small working project to start from',
    load: async () => (await pipeline()).initCommand,
  },
  run: {
    summary: 'Run the steps of a pipeline that are out of date, or a .BAT task',
    load: async () => (await pipeline()).runCommand(installation()),
  },
  watch: {
    summary: 'Run a pipeline again whenever its files are edited',
    load: async () => (await pipeline()).watchCommand(installation()),
  },
  view: {
    summary: 'Show a result, a script or a pipeline in the browser',
    load: async () => (await import('./viewer.ts')).viewCommand(installation()),
  },
  status: {
    summary: 'Say which steps are running, done or stale, and why',
    load: async () => (await pipeline()).statusCommand(installation()),
  },
  graph: {
    summary: 'Print the steps of a pipeline as a Mermaid flowchart',
    load: async () => (await pipeline()).graphCommand(installation()),
  },
  ...TOOLS,
  place: {
    summary: 'Convert between the ends of a line or an arc and its Fab, Rotate and Shift',
    load: async () => (await mesher()).place,
  },
  report: {
    summary: 'Write the HTML report of a run again',
    load: async () => (await viewers()).report,
  },
};

/** This Fieldline, for the runner. The build leaves the fingerprints beside the bundle. */
export function installation(): Installation {
  const text = readFileSync(new URL('fingerprints.json', import.meta.url), 'utf8');
  const fingerprints = JSON.parse(text) as Record<string, string>;
  const tools = new Map(
    Object.entries(TOOLS).map(([name, tool]) => [
      name,
      { fingerprint: fingerprints[tool.package], load: tool.load },
    ]),
  );
  return {
    command: [process.execPath, fileURLToPath(new URL('cli.js', import.meta.url))],
    tools,
    writeReport: async (folder) => (await import('@fieldline/viewers')).writeReport(folder),
    openViewer: async (options) => (await import('./viewer.ts')).openViewer(tools, options),
  };
}
