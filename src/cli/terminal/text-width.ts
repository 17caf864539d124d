/**
 * Stands in for the package string-width in the bundle. yargs lays out the help before every command, and our help is
 * ASCII, so loading the tables of emoji and graphemes would only double the start-up time.
 */
export default function textWidth(text: string): number {
  return text.length;
}
