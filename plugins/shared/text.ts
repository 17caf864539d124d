export type Warn = (message: string) => void;

/** For use between the tags of HTML or XML, and in quoted attributes. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character: string): string => `&#${character.charCodeAt(0)};`);
}
