/** Text that is already markup. Anything else that goes into a page is escaped. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Content = Markup | string | number | null | undefined | false | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === null || content === undefined || content === false) return '';
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values stay text. */
export function markup(strings: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(strings.reduce((page, part, at) => page + render(values[at - 1]) + part));
}

export function table(headings: readonly string[], rows: readonly (readonly Content[])[]): Markup {
  const head = headings.map((heading) => markup`<th>${heading}</th>`);
  const body = rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  return markup`<div class="wide"><table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>`;
}

export function badge(status: string): Markup {
  return markup`<span class="badge ${status}">${status}</span>`;
}

export function figure(type: string, bytes: Uint8Array, caption: string): Markup {
  const address = `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;
  return markup`<figure><img src="${new Markup(address)}" alt="${caption}"><figcaption>${caption}</figcaption></figure>\n`;
}
