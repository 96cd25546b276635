import { InputError, type Place } from '@fieldline/script';
import { SaxesParser } from 'saxes';

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
  readonly place: Place;
}

/** The root element. No entity is ever fetched or expanded. */
export function parseXml(text: string, file: string): XmlElement {
  const parser = new SaxesParser();
  const top: XmlElement = { name: '', attributes: {}, children: [], text: '', place: { file } };
  const open = [top];
  parser.on('opentag', ({ name, attributes }) => {
    const element = {
      name,
      attributes,
      children: [],
      text: '',
      place: { file, line: parser.line },
    };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (piece) => (open[open.length - 1].text += piece));
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '');
    const reason = cause.startsWith('unclosed tag')
      ? `the file is cut short: ${cause}`
      : `this is not valid XML: ${cause}`;
    throw new InputError(reason, { file, line: parser.line });
  });
  parser.write(text).close();
  return top.children[0];
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}

/** Text for an attribute. */
export function escapeXml(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
