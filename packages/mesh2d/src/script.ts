import {
  applyCommands,
  InputError,
  quote,
  startsWithWord,
  type Place,
  type ScriptReader,
} from '@fieldline/script';
import type { PlaneScript, Settings } from './model.ts';
import { defaultSettings, GLOBAL_COMMANDS } from './script/global-commands.ts';
import { SECTIONS, type Body } from './script/sections.ts';

/** Reads a .MIN script: one Global section, then the others in the order in which they apply. */
export function readPlaneScript(reader: ScriptReader): PlaneScript {
  const first = reader.next();
  if (!first || !startsWithWord(first, 'Global')) {
    throw new InputError(
      'a mesh script starts with a Global section',
      first?.[0].place ?? { file: reader.file },
    );
  }
  const { place } = first[0];
  const settings = readGlobal(reader, place);
  const body: Body = { sections: [], repairs: [] };
  for (let line = reader.next(); line; line = reader.next()) {
    // Published scripts have an End too many.
    if (!startsWithWord(line, 'End')) applyCommands([line], SECTIONS, body, reader, explainSection);
  }
  if (!body.sections.some(({ kind }) => kind !== 'image'))
    throw new InputError('the script has no Region section', place);
  return { ...settings, ...body, place };
}

function readGlobal(reader: ScriptReader, place: Place): Settings {
  const settings = defaultSettings();
  const places = applyCommands(
    reader.block('Global', place),
    Object.values(GLOBAL_COMMANDS).flat(),
    settings,
    reader,
    (word) => {
      if (/^region$/i.test(word))
        return `a region starts here, but the section on line ${place.line} has no End`;
      return /^zmesh$/i.test(word)
        ? 'this is a script for three dimensions; run it with fieldline metamesh'
        : undefined;
    },
  );
  const missing = ['X', 'Y'].find((_, axis) => settings.zones[axis].length === 0);
  if (missing) throw new InputError(`the Global section has no ${missing}Mesh block`, place);
  const isStructured = settings.engine === 'Structured';
  if (settings.isPolar) requirePolar(settings, places.get('Transform'));
  for (const { name } of isStructured ? GLOBAL_COMMANDS.unstructured : GLOBAL_COMMANDS.structured) {
    if (places.has(name))
      reader.warn(`${name} has no effect with Engine ${settings.engine}`, places.get(name));
  }
  if (isStructured && settings.triType === 'Glass' && settings.smooth > 0) {
    reader.warn('smoothing undoes the disorder of Glass; add Smooth 0', places.get('TriType'));
  }
  return settings;
}

function requirePolar(
  { zones: [radii, angles], engine }: Settings,
  place: Place | undefined,
): void {
  if (engine !== 'Structured') throw new InputError('Transform needs Engine Structured', place);
  if (radii[0].from > 0 && angles[angles.length - 1].to - angles[0].from < 360) return;
  throw new InputError(
    'under Transform Cylin, XMesh gives radii above 0 and YMesh less than 360 degrees',
    place,
  );
}

function explainSection(word: string): string | undefined {
  return /^[LAP]$/i.test(word) ? `${quote(word)} stands outside any Region section` : undefined;
}
