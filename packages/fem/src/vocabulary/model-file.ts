// What every model file starts with.
import { lengthUnit, readArguments, type Parameters, type Source } from '@fieldline/script';
import { validateYaml, YamlFile, type Schema } from '@fieldline/script/yaml';
import { Entry } from './entry.ts';

export interface ModelFile {
  readonly root: Entry;
  readonly unitsPerMetre: number;
  /** In radians. */
  readonly creaseAngle: number;
}

/** `variables` are those of the model's formulas, which no parameter may hide. */
export function openModel(
  source: Source,
  parameters: Parameters,
  schema: Schema,
  variables: readonly string[],
): ModelFile {
  const file = new YamlFile(source);
  file.expandParameters(parameters);
  const root = new Entry(file, parameters, validateYaml(file, schema));
  for (const name of root.find('params')?.keys() ?? []) {
    if (!variables.includes(name.toLowerCase())) continue;
    const entry = root.get('params').get(name);
    entry.fail(`"${name}" is a variable of formulas, and cannot name a parameter`);
  }
  const unit = root.find('unit');
  return {
    root,
    unitsPerMetre: unit ? readArguments([unit], '', [lengthUnit])[0] : 1,
    creaseAngle: ((root.find('creaseAngle')?.number() ?? 32) * Math.PI) / 180,
  };
}
