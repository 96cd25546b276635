import type { View } from '../protocol.ts';
import { ask, attempt, call } from './api.ts';
import { baseName, button, download, element } from './dom.ts';

/** Buttons that export the picture, save the view as a file for plot, and open such a file or an .FPV. */
export function viewFileButtons(
  view: () => View,
  file: () => string,
  adopt: (view: View) => Promise<void>,
): HTMLElement[] {
  const picker = element('input', { type: 'file', accept: '.yaml,.yml,.fpv', hidden: true });
  picker.onchange = (): Promise<void> =>
    attempt(async () => {
      const [chosen] = picker.files ?? [];
      const request = { name: chosen.name, text: await chosen.text(), file: file() };
      picker.value = '';
      await adopt(await ask<View>('open-view', request));
    });
  const save = async (): Promise<void> =>
    download('view.yaml', (await ask<{ text: string }>('save-view', { view: view() })).text);
  const exportPicture = async (to: string): Promise<void> =>
    download(
      `${baseName(file())}.${to}`,
      await (await call('picture', { view: view(), to })).blob(),
    );
  return [
    ...['png', 'svg'].map((to) =>
      button(to.toUpperCase(), () => void attempt(() => exportPicture(to))),
    ),
    button('Save view', () => void attempt(save)),
    button('Open view', () => picker.click()),
    picker,
  ];
}
