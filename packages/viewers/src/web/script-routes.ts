import { createHash } from 'node:crypto';
import { chmodSync, statSync } from 'node:fs';
import { allBytes } from '@fieldline/formats';
import { decodeText, InputError } from '@fieldline/script';
import {
  describeError,
  displayPath,
  MAX_SCRIPT_BYTES,
  withFile,
  writeWhole,
  type DraftReport,
  type ScriptLanguage,
} from '@fieldline/toolkit';
import { Refusal, type Bounds } from './guard.ts';
import { parameterValues } from './parameter-values.ts';
import type { EditableScript, Project } from './project.ts';
import type { CheckReport, Diagnostic, ScriptText } from './protocol.ts';
import type { Routes } from './server.ts';

/** The language of a built-in tool, or else the one that a script's name and text suggest. */
export type LanguageOf = (
  tool: string | undefined,
  path: string,
  text: string,
) => Promise<ScriptLanguage | undefined>;

function bytesOf(path: string): Buffer {
  return withFile(path, (file) => {
    if (file.size > MAX_SCRIPT_BYTES) throw new InputError('this file is too large for a script');
    return allBytes(file);
  });
}

function stampOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function scriptRoutes(bounds: Bounds, project: Project, languageOf: LanguageOf): Routes {
  const scriptAt = (name: unknown): [string, EditableScript] => {
    const path = bounds.pathOf(name);
    const script = project.scripts.get(path);
    if (!script) throw new Refusal(403, 'that file is not one of the scripts');
    return [path, script];
  };
  const textOf = (text: unknown): string => {
    if (typeof text !== 'string') throw new Refusal(400, 'the request has no text');
    return text;
  };
  return {
    async script({ file }): Promise<ScriptText> {
      const [path, { tool }] = scriptAt(file);
      const bytes = bytesOf(path);
      const text = decodeText(bytes).replace(/\r\n?/g, '\n');
      return {
        text,
        stamp: stampOf(bytes),
        words: (await languageOf(tool, path, text))?.words ?? [],
      };
    },
    save({ file, text, stamp }): Pick<ScriptText, 'stamp'> {
      const [path] = scriptAt(file);
      const before = bytesOf(path);
      if (stampOf(before) !== stamp)
        throw new InputError(
          'the file has changed on disk since it was opened, so it was not saved',
        );
      const hasMark = before[0] === 0xef || before[0] >= 0xfe;
      const ending = decodeText(before).includes('\r\n') ? '\r\n' : '\n';
      const bytes = Buffer.from((hasMark ? '\ufeff' : '') + textOf(text).replaceAll('\n', ending));
      const { mode } = statSync(path);
      if ((mode & 0o200) === 0) throw new InputError('the file is read-only, so it was not saved');
      writeWhole(path, [bytes]);
      chmodSync(path, mode);
      return { stamp: stampOf(bytes) };
    },
    async check({ file, text }): Promise<CheckReport> {
      const [path, { tool, set }] = scriptAt(file);
      const language = await languageOf(tool, path, textOf(text));
      const report = await language?.inspect({
        path,
        text: textOf(text),
        set,
        admit: bounds.admit,
      });
      if (!report) return { diagnostics: [] };
      const { preview } = report;
      const parameters = preview && parameterValues(textOf(text), set);
      return { diagnostics: diagnosticsOf(report, path), preview, parameters };
    },
  };
}

function diagnosticsOf({ error, warnings }: DraftReport, path: string): Diagnostic[] {
  const own = displayPath(path);
  const doubts = warnings.map((warning): Diagnostic => {
    const [, line, column, message] =
      /^:(\d+):(\d+): (.*)/.exec(warning.startsWith(own) ? warning.slice(own.length) : '') ?? [];
    return message
      ? { severity: 'warning', message, line: Number(line), column: Number(column) }
      : { severity: 'warning', message: warning };
  });
  if (!error) return doubts;
  if (!(error instanceof InputError) || error.place?.file !== own)
    return [{ severity: 'error', message: describeError(error) }, ...doubts];
  const { line, column, length } = error.place;
  return [
    {
      severity: 'error',
      message: [error.reason, error.hint].filter(Boolean).join('\n'),
      line,
      column,
      length,
    },
    ...doubts,
  ];
}
