// The generated blocks of the docs, by the name in their marker.
import { MODELS } from '../../packages/aether/src/magwinder/models.ts';
import { COIL_COMMANDS } from '../../packages/aether/src/magwinder/script.ts';
import { COMMAND_GROUPS as FIELD_COMMANDS } from '../../packages/aether/src/script.ts';
import { PULSES } from '../../packages/aether/src/waveforms.ts';
import { COMMAND_GROUPS as BLOCK_COMMANDS } from '../../packages/blockmesh/src/deck/parse.ts';
import { MODEL_SCHEMA as EFG_SCHEMA } from '../../packages/efg-plates/src/model/schema.ts';
import { COMMAND_GROUPS } from '../../packages/heatwave/src/script.ts';
import { KB2_COMMANDS } from '../../packages/kb2-hydro/src/script.ts';
import { KBT_COMMANDS } from '../../packages/kb2-hydro/src/tables/tool.ts';
import { GRADES } from '../../packages/magnetics2d/src/script/grades.ts';
import { NELSON_LANGUAGE } from '../../packages/magnetics2d/src/script/nelson-commands.ts';
import { PERMAG_LANGUAGE } from '../../packages/magnetics2d/src/script/permag-commands.ts';
import { GLOBAL_COMMANDS as PLANE_COMMANDS } from '../../packages/mesh2d/src/script/global-commands.ts';
import { IMAGE_COMMANDS } from '../../packages/mesh2d/src/script/image-commands.ts';
import { REGION_COMMANDS } from '../../packages/mesh2d/src/script/region-commands.ts';
import { REPAIR_COMMANDS } from '../../packages/mesh2d/src/script/repair-commands.ts';
import { SECTIONS } from '../../packages/mesh2d/src/script/sections.ts';
import { VECTOR_COMMANDS } from '../../packages/mesh2d/src/script/vector-commands.ts';
import { DIRECTIVES } from '../../packages/mesh3d-metamesh/src/script/directives.ts';
import { GLOBAL_COMMANDS } from '../../packages/mesh3d-metamesh/src/script/global-commands.ts';
import { PART_COMMANDS } from '../../packages/mesh3d-metamesh/src/script/part-commands.ts';
import { PART_TYPES } from '../../packages/mesh3d-metamesh/src/shapes/index.ts';
import { FORMULA_SCHEMA } from '../../packages/mesh3d-metamesh/src/utilities/formula-schema.ts';
import { PLACE_FLAGS } from '../../packages/mesh3d-metamesh/src/utilities/place.ts';
import { STL_FLAGS } from '../../packages/mesh3d-metamesh/src/utilities/stl.ts';
import { CONVERT_FLAGS } from '../../packages/meshconvert/src/cli.ts';
import { RUN_FLAGS } from '../../packages/pipeline/src/commands/flags.ts';
import { PIPELINE_SCHEMA } from '../../packages/pipeline/src/file/schema.ts';
import { referenceTable, usageOf, type Argument } from '../../packages/script/src/index.ts';
import { TETRAHEDRALIZER_FLAGS } from '../../packages/tetrahedralizer/src/cli.ts';
import { PLANE_FORMS } from '../../packages/tetrahedralizer/src/deck/commands/extraction.ts';
import { RAY_SOURCES } from '../../packages/tetrahedralizer/src/deck/commands/rays.ts';
import { SET_FORMS } from '../../packages/tetrahedralizer/src/deck/commands/sets.ts';
import { DECK_COMMANDS } from '../../packages/tetrahedralizer/src/deck/parse.ts';
import { SHAPES } from '../../packages/tetrahedralizer/src/deck/surfaces.ts';
import { TOOL_FLAGS, VIEWER_FLAGS } from '../../packages/toolkit/src/index.ts';
import {
  ANALYSIS_COMMANDS,
  SETTING_COMMANDS,
} from '../../packages/viewers/src/analysis/commands.ts';
import { GRID_COMMANDS } from '../../packages/geomesh/src/grid.ts';
import { NAMELIST_KEYS } from '../../packages/geomesh/src/layers/namelist.ts';
import { MACROS } from '../../packages/geomesh/src/well/macros.ts';
import { PROBLEM_SCHEMA } from '../../packages/meshconvert/src/template/problem-schema.ts';
import { DIALECTS } from '../../packages/viewers/src/analysis/dialects.ts';
import { MODEL_SCHEMA as STRESS_SCHEMA } from '../../packages/stress/src/model/schema.ts';
import { ANALYZE_FLAGS } from '../../packages/viewers/src/analysis/tool.ts';
import { PLOT_FLAGS } from '../../packages/viewers/src/plot/tool.ts';
import { VIEW_SCHEMA } from '../../packages/viewers/src/plot/view-schema.ts';
import { EFG_TABLES } from './efg.ts';
import { FORMAT_TABLES } from './formats.ts';
import { STRESS_TABLES } from './stress.ts';
import { flagTable, keyTable, table } from './tables.ts';

function formList(forms: Readonly<Record<string, Argument<unknown>>>): string {
  return Object.entries(forms)
    .map(([name, form]) => `- \`${usageOf(name, [form])}\``)
    .join('\n');
}

export const BLOCKS: Readonly<Record<string, string>> = {
  'metamesh-global': referenceTable(GLOBAL_COMMANDS),
  'metamesh-part': referenceTable(PART_COMMANDS),
  'metamesh-directives': referenceTable(DIRECTIVES),
  'metamesh-types': table(
    ['Type', 'Fab', 'Shape'],
    PART_TYPES.map(({ name, options, fab, summary }) => [
      `\`${usageOf(name, options)}\``,
      fab.length > 0 ? `\`${usageOf('', fab)}\`` : '',
      summary,
    ]),
  ),
  'mesh2d-general': referenceTable(PLANE_COMMANDS.general),
  'mesh2d-structured': referenceTable(PLANE_COMMANDS.structured),
  'mesh2d-unstructured': referenceTable(PLANE_COMMANDS.unstructured),
  'mesh2d-sections': referenceTable(SECTIONS),
  'mesh2d-vectors': referenceTable(VECTOR_COMMANDS),
  'mesh2d-region': referenceTable(REGION_COMMANDS),
  'mesh2d-image': referenceTable(IMAGE_COMMANDS),
  'mesh2d-repair': referenceTable(REPAIR_COMMANDS),
  ...Object.fromEntries(
    Object.entries(BLOCK_COMMANDS).map(([name, group]) => [
      `blockmesh-${name}`,
      table(
        ['Command', 'Meaning'],
        Object.entries(group).map(([word, { usage, summary }]) => [
          `\`${`${word} ${usage}`.trim()}\``,
          summary,
        ]),
      ),
    ]),
  ),
  'tetrahedralizer-flags': flagTable(TETRAHEDRALIZER_FLAGS),
  ...Object.fromEntries(
    Object.entries(DECK_COMMANDS).map(([name, group]) => [`deck-${name}`, referenceTable(group)]),
  ),
  'deck-shapes': formList(SHAPES),
  'deck-sources': formList(RAY_SOURCES),
  'deck-sets': formList(SET_FORMS),
  'deck-planes': formList(PLANE_FORMS),
  'formula-keys': keyTable(FORMULA_SCHEMA),
  'viewer-flags': flagTable(VIEWER_FLAGS),
  'problem-keys': keyTable(PROBLEM_SCHEMA),
  'problem-condition': keyTable(PROBLEM_SCHEMA, 'conditions', '*'),
  'problem-material': keyTable(PROBLEM_SCHEMA, 'materials', '*'),
  'geomesh-grid': referenceTable(GRID_COMMANDS),
  'geomesh-namelist': table(
    ['Setting', 'Meaning'],
    Object.entries(NAMELIST_KEYS).map(([keys, meaning]) => [keys.replace(/\S+/g, '`$&`'), meaning]),
  ),
  'geomesh-macros': table(
    ['Macro', 'Meaning'],
    MACROS.map(([name, usage, meaning]) => [`\`${`${name} ${usage}`.trim()}\``, meaning]),
  ),
  'stl-flags': flagTable(STL_FLAGS),
  'place-flags': flagTable(PLACE_FLAGS),
  'heatwave-general': referenceTable(COMMAND_GROUPS.general),
  'heatwave-materials': referenceTable(COMMAND_GROUPS.materials),
  'heatwave-surfaces': referenceTable(COMMAND_GROUPS.surfaces),
  'heatwave-imports': referenceTable(COMMAND_GROUPS.imports),
  'heatwave-static': referenceTable(COMMAND_GROUPS.static),
  'heatwave-dynamic': referenceTable(COMMAND_GROUPS.dynamic),
  'heatwave-records': referenceTable(COMMAND_GROUPS.records),
  'heatwave-hints': referenceTable(COMMAND_GROUPS.hints),
  'analyze-flags': flagTable(ANALYZE_FLAGS),
  'analyze-settings': referenceTable(SETTING_COMMANDS),
  'analyze-commands': referenceTable(ANALYSIS_COMMANDS),
  ...Object.fromEntries(
    DIALECTS.map(({ solver, commands }) => [`analyze-${solver}`, referenceTable(commands)]),
  ),
  'plot-flags': flagTable(PLOT_FLAGS),
  ...Object.fromEntries(
    Object.entries(KB2_COMMANDS).map(([name, group]) => [`kb2-${name}`, referenceTable(group)]),
  ),
  'kbt-commands': referenceTable(KBT_COMMANDS),
  ...Object.fromEntries(
    Object.entries(FIELD_COMMANDS).map(([name, own]) => [`aether-${name}`, referenceTable(own)]),
  ),
  'aether-pulses': referenceTable(PULSES).replace('Command', 'Pulse'),
  'magwinder-commands': referenceTable(COIL_COMMANDS),
  'magwinder-models': referenceTable(MODELS).replace('Command', 'Type and its Fab'),
  'permag-settings': referenceTable(PERMAG_LANGUAGE.settings),
  'permag-regions': referenceTable(PERMAG_LANGUAGE.regions),
  'permag-grades': Object.entries(GRADES)
    .map(([name, values]) => `\`${name}\` (${values.join(', ')})`)
    .join(', '),
  'nelson-settings': referenceTable(NELSON_LANGUAGE.settings),
  'nelson-regions': referenceTable(NELSON_LANGUAGE.regions),
  'convert-flags': flagTable(CONVERT_FLAGS),
  ...FORMAT_TABLES,
  ...EFG_TABLES,
  ...STRESS_TABLES,
  'tool-flags': flagTable(TOOL_FLAGS),
  'run-flags': flagTable(RUN_FLAGS),
  'pipeline-keys': keyTable(PIPELINE_SCHEMA),
  'step-keys': keyTable(PIPELINE_SCHEMA, 'steps', '*'),
  'expect-keys': keyTable(PIPELINE_SCHEMA, 'steps', '*', 'expect', '*'),
  'resource-keys': keyTable(PIPELINE_SCHEMA, 'steps', '*', 'resources'),
  'range-keys': keyTable(PIPELINE_SCHEMA, 'sweep', '*'),
  'convergence-keys': keyTable(PIPELINE_SCHEMA, 'convergence'),
  'program-keys': keyTable(PIPELINE_SCHEMA, 'tools', '*'),
  'slurm-keys': keyTable(PIPELINE_SCHEMA, 'slurm'),
  'view-keys': keyTable(VIEW_SCHEMA),
  'slice-keys': keyTable(VIEW_SCHEMA, 'slice'),
  'surface-keys': keyTable(VIEW_SCHEMA, 'surface'),
  'camera-keys': keyTable(VIEW_SCHEMA, 'surface', 'camera'),
  'curve-keys': keyTable(VIEW_SCHEMA, 'curves', '*'),
};

/** The files of schemas/. */
export const SCHEMAS = {
  'pipeline.schema.json': PIPELINE_SCHEMA,
  'formula.schema.json': FORMULA_SCHEMA,
  'problem.schema.json': PROBLEM_SCHEMA,
  'view.schema.json': VIEW_SCHEMA,
  'efg.schema.json': EFG_SCHEMA,
  'stress.schema.json': STRESS_SCHEMA,
};
