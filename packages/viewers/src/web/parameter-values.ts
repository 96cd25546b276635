import { InputError, Parameters, ScriptReader, sourceFromText } from '@fieldline/script';

const MOST = 10_000;

/** What each `${}` of a script stands for. Those at fault are left out, since the script's own check reports them. */
export function parameterValues(
  text: string,
  set: Readonly<Record<string, string>>,
): Record<string, string> {
  const parameters = new Parameters(set);
  const reader = unlessAtFault(
    () => new ScriptReader(sourceFromText('', text), parameters, () => {}),
  );
  if (!reader) return {};
  return Object.fromEntries(
    [...new Set(text.match(/\$\{[^${}\n]*\}/g))].slice(0, MOST).flatMap((written) => {
      const value = unlessAtFault(() => parameters.expand(written, { file: '' }));
      return value === undefined ? [] : [[written, value]];
    }),
  );
}

function unlessAtFault<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
