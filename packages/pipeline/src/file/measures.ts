import { InputError, parseNumber, quote, type Token } from '@fieldline/script';

const SECONDS: Readonly<Record<string, number>> = {
  '': 1,
  ms: 1e-3,
  s: 1,
  m: 60,
  min: 60,
  h: 3600,
  d: 86400,
};
const MEGABYTES: Readonly<Record<string, number>> = { m: 1, g: 1024, t: 1024 ** 2 };

/** Seconds, from `90`, `5 min` or `1:30:00`. */
export function readDuration({ text, place }: Token): number {
  const clock = /^(\d+):([0-5]\d):([0-5]\d)$/.exec(text);
  const [, amount = '', unit = ''] =
    /^(.*?)\s*(ms|s|m|min|h|d)?$/.exec(text.trim().toLowerCase()) ?? [];
  const seconds = clock
    ? 3600 * Number(clock[1]) + 60 * Number(clock[2]) + Number(clock[3])
    : (parseNumber(amount) ?? 0) * SECONDS[unit];
  if (seconds > 0 && seconds <= 24 * 86400) return seconds;
  const hint = 'Write it as 90, "90 s", "5 min", "2 h", "1 d" or "1:30:00"; at most 24 days.';
  throw new InputError(`${quote(text)} is not a length of time`, place, hint);
}

/** Whole megabytes as Slurm counts them, from `500 MB` or `4G`. */
export function readMemory({ text, place }: Token): number {
  const [, amount = '', unit = 'm'] = /^(.*?)\s*([mgt])i?b?$/.exec(text.trim().toLowerCase()) ?? [];
  const megabytes = Math.ceil((parseNumber(amount) ?? 0) * MEGABYTES[unit]);
  if (megabytes > 0) return megabytes;
  throw new InputError(
    `${quote(text)} is not an amount of memory`,
    place,
    'Write it as "500 MB" or "4 GB".',
  );
}
