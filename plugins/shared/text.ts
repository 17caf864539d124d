export type Warn = (message: string) => void;

/** `wanted`, or else the first of "wanted-2", "wanted-3", ... that is not taken. */
export function freeName(wanted: string, taken: ReadonlySet<string | undefined>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name); copy++) name = `${wanted}-${copy}`;
  return name;
}

/** For use between the tags of HTML or XML, and in quoted attributes. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character: string): string => `&#${character.charCodeAt(0)};`);
}
