import { InputError, printable } from '@fieldline/script';

/** The input was valid, but no answer worth trusting came of it. A tool that ends with this exits 1. */
export class ComputationError extends Error {
  constructor(reason: string, advice?: string) {
    super(printable(reason) + (advice ? `\n  ${advice}` : ''));
    this.name = 'ComputationError';
  }
}

/** A result could not be stored. Earlier results stay as they were, and the tool exits 1. */
export class WriteError extends Error {
  readonly why: string;

  constructor(path: string, why: string) {
    super(printable(`cannot write ${path}: ${why}`));
    this.why = why;
    this.name = 'WriteError';
  }
}

/** The run was stopped from outside. */
export class Interrupted extends Error {
  /** Whether the tool has written the state that it reached, so that its outputs are kept. */
  readonly hasSaved: boolean;

  /** `saved` says what a solver has written, and how to go on from it. */
  constructor(saved?: string) {
    super(saved ? printable(`interrupted: ${saved}`) : 'interrupted');
    this.name = 'Interrupted';
    this.hasSaved = saved !== undefined;
  }
}

export function exitCodeOf(error: unknown): number {
  if (error instanceof InputError) return 2;
  return error instanceof Interrupted ? 130 : 1;
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EDQUOT: 'the disk quota is used up',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file would be larger than is allowed',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a file stands where a folder should be',
  EEXIST: 'a file stands where a folder should be',
  ENAMETOOLONG: 'the name is too long',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function isDiskFull(error: unknown): boolean {
  return ['ENOSPC', 'EDQUOT'].includes(errorCode(error) ?? '');
}

/** What went wrong with a file, in words. */
export function systemCause(error: unknown): string {
  return SYSTEM_CAUSES[errorCode(error) ?? ''] ?? (error as Error).message;
}

/** The message for the user, never a stack trace. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return printable(String(error));
  if (
    [InputError, ComputationError, WriteError, Interrupted].some((kind) => error instanceof kind)
  ) {
    return error.message;
  }
  const { path } = error as NodeJS.ErrnoException;
  if (path) return printable(`${path}: ${systemCause(error)}`);
  if (Object.hasOwn(SYSTEM_CAUSES, errorCode(error) ?? '')) return systemCause(error);
  if (error instanceof RangeError && /alloc|memory/i.test(error.message)) {
    return 'the machine ran out of memory. Use larger cells, or close other programs.';
  }
  const detail = process.env.FIELDLINE_DEBUG ? error.stack : printable(error.message);
  return `internal error: ${detail}\n  This is a fault in Fieldline; please report it with the input.`;
}
