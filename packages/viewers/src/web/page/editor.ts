import {
  defaultKeymap,
  history,
  historyKeymap,
  isolateHistory,
  redo,
  undo,
} from '@codemirror/commands';
import { linter, lintGutter, type Diagnostic as Mark } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { EditorState } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import type { CheckReport, Diagnostic, Preview, ScriptText } from '../protocol.ts';
import { ask, attempt, say } from './api.ts';
import { baseName, box, button, element, fill } from './dom.ts';
import { languageFor } from './language.ts';

interface Buffer {
  state: EditorState;
  /** The text on disk when it was last read or written, and its stamp. */
  saved: string;
  stamp: string;
  preview?: Preview;
  parameters?: CheckReport['parameters'];
}

/** Milliseconds after the last key before a draft is checked. */
const PAUSE = 200;

/** Edits the project's scripts. Each keeps its unsaved text and its history while another is open. */
export class Editor {
  readonly element = box('editor');
  /** Called when the text has been checked, with its preview if it has one and is sound. */
  onChecked: (preview: Preview | undefined) => void = () => {};
  onCursor: (line: number) => void = () => {};
  private readonly view = new EditorView();
  private readonly buffers = new Map<string, Buffer>();
  private readonly name = element('b');
  private readonly problems = box('problems');
  private readonly conflict = box('conflict');
  private file = '';

  constructor(onClose: () => void) {
    const tools = [
      button('Undo', () => this.undo()),
      button('Redo', () => redo(this.view)),
      button('Save', () => void this.save()),
      button('Close', onClose),
    ];
    fill(
      this.element,
      box('row editor-tools', this.name, ...tools),
      this.conflict,
      box('editor-text', this.view.dom),
      this.problems,
    );
    addEventListener('beforeunload', (event) => {
      if ([...this.buffers.values()].some(({ state, saved }) => state.doc.toString() !== saved))
        event.preventDefault();
    });
  }

  get lines(): string[] {
    return this.view.state.doc.toJSON();
  }

  /** With each `${}` as it stood when the script was last sound. */
  get expandedLines(): string[] {
    const { parameters = {} } = this.buffers.get(this.file) ?? {};
    return this.lines.map((line) =>
      line.replace(/\$\{[^}]*\}/g, (written) => parameters[written] ?? written),
    );
  }

  get preview(): Preview | undefined {
    return this.buffers.get(this.file)?.preview;
  }

  async open(file: string): Promise<void> {
    const { text, stamp, words } = await ask<ScriptText>('script', { file });
    let buffer = this.buffers.get(file);
    if (!buffer || (buffer.stamp !== stamp && buffer.state.doc.toString() === buffer.saved)) {
      const save = { key: 'Mod-s', preventDefault: true, run: (): boolean => Boolean(this.save()) };
      const extensions = [
        lineNumbers(),
        history(),
        drawSelection(),
        highlightActiveLine(),
        lintGutter(),
        EditorView.lineWrapping,
        keymap.of([save, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        languageFor(file, words),
        linter((view) => this.check(file, view.state), { delay: PAUSE }),
        EditorView.updateListener.of(({ state, selectionSet }) =>
          this.noteChange(state, selectionSet),
        ),
      ];
      this.buffers.set(
        file,
        (buffer = { state: EditorState.create({ doc: text, extensions }), saved: text, stamp }),
      );
    }
    this.file = file;
    fill(this.conflict);
    this.view.setState(buffer.state);
    this.noteChange(buffer.state, false);
  }

  /** One step of the history, which changes only the lines that differ. */
  replace(lines: readonly string[]): void {
    const [before, after] = [this.view.state.doc.toString(), lines.join('\n')];
    let [start, tail] = [0, 0];
    while (start < Math.min(before.length, after.length) && before[start] === after[start]) start++;
    while (
      tail < Math.min(before.length, after.length) - start &&
      before.at(-1 - tail) === after.at(-1 - tail)
    )
      tail++;
    const changes = {
      from: start,
      to: before.length - tail,
      insert: after.slice(start, after.length - tail),
    };
    this.view.dispatch({ changes, annotations: isolateHistory.of('full') });
  }

  undo(): void {
    undo(this.view);
  }

  /** Lines count from 1. */
  select(first: number, last = first): void {
    const { doc } = this.view.state;
    const [anchor, head] = [
      doc.line(Math.min(last, doc.lines)).to,
      doc.line(Math.min(first, doc.lines)).from,
    ];
    this.view.dispatch({
      selection: { anchor, head },
      effects: EditorView.scrollIntoView(head, { y: 'center' }),
    });
  }

  private noteChange(state: EditorState, hasMoved: boolean): void {
    const buffer = this.buffers.get(this.file);
    if (!buffer) return;
    buffer.state = state;
    fill(this.name, baseName(this.file), state.doc.toString() !== buffer.saved && ' •');
    if (hasMoved) this.onCursor(state.doc.lineAt(state.selection.main.head).number);
  }

  private async save(): Promise<void> {
    const { file } = this;
    const buffer = this.buffers.get(file) as Buffer;
    const text = buffer.state.doc.toString();
    try {
      Object.assign(buffer, await ask<object>('save', { file, text, stamp: buffer.stamp }), {
        saved: text,
      });
      fill(this.conflict);
    } catch (error) {
      const reload = async (): Promise<void> => {
        const { text: saved, stamp } = await ask<ScriptText>('script', { file });
        Object.assign(buffer, { saved, stamp });
        this.replace(saved.split('\n'));
        fill(this.conflict, 'This is the file on disk. Undo brings your own text back.');
      };
      fill(
        this.conflict,
        `Your text is still here, but ${(error as Error).message}. `,
        button('Load the file', () => void attempt(reload)),
      );
    }
    this.noteChange(this.view.state, false);
  }

  private async check(file: string, { doc }: EditorState): Promise<Mark[]> {
    const report = await ask<CheckReport>('check', { file, text: doc.toString() }).catch(
      (error: Error) => say(error.message),
    );
    if (!report || file !== this.file || !doc.eq(this.view.state.doc)) return [];
    const entry = ({ severity, message, line }: Diagnostic): HTMLElement =>
      element(
        'button',
        { className: severity, onclick: () => this.select(line ?? 1) },
        line ? `Line ${line}: ${message}` : message,
      );
    fill(this.problems, ...report.diagnostics.map(entry));
    const buffer = this.buffers.get(file) as Buffer;
    buffer.preview = report.preview ?? buffer.preview;
    buffer.parameters = report.parameters ?? buffer.parameters;
    this.onChecked(report.preview);
    return report.diagnostics.flatMap(({ severity, message, line, column = 1, length = 1 }) => {
      if (line === undefined || line > doc.lines) return [];
      const own = doc.line(line);
      const from = Math.min(own.to, own.from + column - 1);
      return [{ severity, message, from, to: Math.min(own.to, from + length) }];
    });
  }
}
