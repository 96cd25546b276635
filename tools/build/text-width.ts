// Stands in for string-width in the bundle. yargs uses that only to wrap the help, which has no wide
// characters, and its Unicode tables would add to the time and the memory of every command.
export default function textWidth(text: string): number {
  return text.length;
}
