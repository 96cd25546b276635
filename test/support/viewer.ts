// A small project for the viewer, and the viewer on it.
import { startFieldline, until } from './index.ts';
import { meshScript, part } from './scripts.ts';

export const MARKUP = '<img/src=x>';

/** A bar from x = 0 to 10 whose ends are held at 0 and `hot`, so that T = hot × x / 10. */
export const BAR = {
  'bar.min': meshScript(
    ['0 10 1', '0 4 1', '0 2 1'],
    [
      '* The bar itself.\n',
      part('Box', 1, 'Fab 100 100 100'),
      part('BoundXDn', 2),
      part('BoundXUp', 3),
    ],
    `RegName 1 "${MARKUP}"`,
  ),
  'bar.win': 'Mesh bar\nDUnit mm\nCond(1) = 2\nFixed(2) = 0\nFixed(3) = 100\nEndFile\n',
  'bar.yaml': `version: 1
title: ${MARKUP}
steps:
  mesh: { tool: metamesh, script: bar.min }
  heat: { tool: heatwave, script: bar.win, needs: [mesh] }
`,
};

/** Gives the address that it prints. */
export function startViewer(folder, ...args) {
  return addressOf(startFieldline(folder, ['view', ...args]));
}

/** Waits for a command that has been started to print the address of its page. */
export async function addressOf({ child, output }) {
  await until(() => /http:\S+\n/.test(output.stderr) || child.exitCode !== null);
  const [address] = /http:\S+/.exec(output.stderr) ?? [];
  if (!address) throw new Error(output.stderr);
  return new URL(address);
}
