import { TOOL_FLAGS, toolCommand, type Flags, type ToolSubcommand } from '@fieldline/toolkit';
import { folderOf } from './target.ts';
import { convertTool } from './tool.ts';

export const CONVERT_FLAGS = {
  out: { type: 'text', describe: 'FILE: the same as OUT' },
  to: {
    type: 'text',
    describe: "FORMAT: the format to write (default: by OUT's extension, or vtu)",
  },
  encoding: { type: 'text', describe: 'NAME: ascii or binary; for VTU raw, zlib, base64 or ascii' },
  orient: {
    type: 'switch',
    describe: 'Turn cells that are inside out, or that face against their surface',
  },
  template: {
    type: 'text',
    describe: 'FILE: write what a .bas template, or a problem file that names one, says',
  },
} as const satisfies Flags;

const ALL_FLAGS: Flags = { ...CONVERT_FLAGS, ...TOOL_FLAGS };

const command = toolCommand({
  name: 'convert',
  operand: 'IN [OUT]',
  description:
    'Writes a mesh or a result in another format, and says what that format cannot hold. ' +
    'The summary is OUT.convert.json.',
  flags: CONVERT_FLAGS,
  examples: [
    'fieldline convert probe.mdf probe.vtu',
    'fieldline convert probe.001 probe.pvd',
    'fieldline convert part.inp part.msh --to msh2 --encoding binary',
    'fieldline convert problem.yaml deck.dat',
  ],
  takesResult: true,
  tool: ({ out, ...settings }) => convertTool(out, settings),
});

/** The tool contract has one operand, so the second becomes --out, and its folder --out-dir. */
function withOneOperand(argv: readonly string[]): string[] {
  const words = argv.flatMap((word) => /^(--out(?:-dir)?)=(.*)$/s.exec(word)?.slice(1) ?? [word]);
  const isValue = (at: number): boolean =>
    Object.entries(ALL_FLAGS).some(
      ([name, { type }]) => type !== 'switch' && words[at - 1] === `--${name}`,
    );
  const [, second] = [...words.keys()].filter((at) => !words[at].startsWith('-') && !isValue(at));
  if (second !== undefined) words.splice(second, 0, '--out');
  const valueOf = (flag: string): string | undefined =>
    words.find((_, at) => words[at - 1] === flag);
  const folder = folderOf(valueOf('--out'), valueOf('--out-dir'));
  return folder === undefined || words.includes('--out-dir')
    ? words
    : ['--out-dir', folder, ...words];
}

export const convert: ToolSubcommand = Object.assign(
  async (argv: readonly string[], signal: AbortSignal) => command(withOneOperand(argv), signal),
  { ...command, check: async (argv: readonly string[]) => command.check(withOneOperand(argv)) },
);
