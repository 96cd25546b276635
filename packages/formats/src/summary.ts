// PREFIX.TOOL.json, which every tool writes: docs/formats/summary.md.

export type SummaryStatus = 'ok' | 'failed' | 'invalid' | 'interrupted';

/** What a run of a tool read, wrote and found. Paths are relative to the summary's folder. */
export interface Summary {
  readonly formatVersion: 1;
  readonly tool: string;
  readonly version: string;
  readonly status: SummaryStatus;
  readonly reads: readonly string[];
  /** Files that were looked for and not found. One of them appearing may change the result. */
  readonly absent: readonly string[];
  readonly writes: readonly string[];
  readonly params: Readonly<Record<string, number | string>>;
  readonly metrics: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
  /** Why the status is not `ok`. */
  readonly error?: string;
}

export function summaryFileName(prefix: string, tool: string): string {
  return `${prefix}.${tool}.json`;
}

export function writeJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** The object that `text` holds as JSON, if it holds one. */
export function parseJsonObject(text: string): Record<string, unknown> | undefined {
  try {
    return asObject(JSON.parse(text.replace(/^\ufeff/, '')));
  } catch {
    return undefined;
  }
}

function asObject(value: unknown): Record<string, unknown> | undefined {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  return isObject ? (value as Record<string, unknown>) : undefined;
}

/** Why a `formatVersion` other than 1 cannot be read. */
export function describeVersion(version: unknown): string {
  const found = typeof version === 'object' ? 'not a number' : String(version);
  return `its formatVersion is ${found}, and this release reads 1`;
}

/**
 * Reads a summary, which any program may have written: lists and maps that it leaves out are empty.
 * Gives undefined for text that is no summary, and throws for a summary that breaks the format.
 */
export function parseSummary(text: string): Summary | undefined {
  const json = parseJsonObject(text);
  if (json?.formatVersion === undefined || typeof json.tool !== 'string') return undefined;
  if (json.formatVersion !== 1) {
    throw new Error(describeVersion(json.formatVersion));
  }
  const list = (key: string): string[] => {
    const value = json[key] ?? [];
    if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return value;
    throw new Error(`"${key}" is not a list of text`);
  };
  const map = <Value>(key: string, types: readonly string[]): Record<string, Value> => {
    const value = asObject(json[key] ?? {});
    const wrong = Object.entries(value ?? {}).find(([, item]) => !types.includes(typeof item));
    if (value && !wrong) return value as Record<string, Value>;
    throw new Error(wrong ? `"${key}.${wrong[0]}" is not a ${types[0]}` : `"${key}" is not a map`);
  };
  return {
    formatVersion: 1,
    tool: json.tool,
    version: typeof json.version === 'object' ? '' : String(json.version ?? ''),
    status: (json.status ?? 'ok') as SummaryStatus,
    reads: list('reads'),
    absent: list('absent'),
    writes: list('writes'),
    params: map('params', ['number', 'string']),
    metrics: map('metrics', ['number']),
    warnings: list('warnings'),
    ...(typeof json.error === 'string' && { error: json.error }),
  };
}
