// Folder names for cases: readable, safe on every file system, and never the same for two cases.
import { createHash } from 'node:crypto';

const LONGEST = 100;
export const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** A case's name, if it has one, and the values that set it apart. */
export interface Label {
  readonly name?: string;
  readonly values: readonly (readonly [name: string, value: string])[];
}

/** `steel,power=40`. A name that had to be altered, or that is taken, ends in a hash of the label. */
export function folderNames(labels: readonly Label[], taken: readonly string[] = []): string[] {
  const drafts = labels.map(draftName);
  const uses = new Map(taken.map((name) => [name.toLowerCase(), 1]));
  for (const { text } of drafts)
    uses.set(text.toLowerCase(), (uses.get(text.toLowerCase()) ?? 0) + 1);
  return drafts.map(({ text, exact }, at) => {
    if (exact && uses.get(text.toLowerCase()) === 1) return text;
    const hash = createHash('sha256').update(JSON.stringify(labels[at])).digest('hex');
    return `${text}~${hash.slice(0, 12)}`;
  });
}

function draftName({ name, values }: Label): { text: string; exact: boolean } {
  const parts = (clean: (text: string) => string, cleanName: (text: string) => string): string =>
    [
      ...(name === undefined ? [] : [cleanName(name)]),
      ...values.map(([key, value]) => `${key}=${clean(value)}`),
    ].join(',');
  const safe = (text: string): string => text.replace(/[^\w.+-]|\.{2,}|\.$/g, '_');
  // The runner's own files have a dot in their names, so a bare case name has none.
  const safeName = (text: string): string =>
    safe(text).replace(/^-|\./g, '_').replace(RESERVED_ON_WINDOWS, '_$&');
  const text = parts(safe, safeName).slice(0, LONGEST);
  return { text, exact: text === parts(String, String) && !text.endsWith('.') };
}
