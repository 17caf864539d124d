import { MonomeshError } from "monomesh/core";

/** A member of an object, whatever the letter case of its key. `undefined` if it is null, or `value` is no object. */
export function member(value: unknown, key: string): unknown {
  if (typeof value !== "object" || value === null) return undefined;
  const exact: unknown = Reflect.get(value, key);
  const matches = ([name, item]: [string, unknown]): boolean => item !== null && name.trim().toLowerCase() === key;
  return exact ?? Object.entries(value).find(matches)?.[1];
}

/** The keys of the outermost object, in lower case, as far as `head` goes. Each has its value if that is a string. */
export function outermostMembers(head: string): Map<string, string> {
  const members = new Map<string, string>();
  if (!head.trimStart().startsWith("{")) return members;
  let depth = 0;
  for (const [token, key, value] of head.matchAll(/"((?:[^"\\]|\\.)*)"(?:\s*:\s*(?:"((?:[^"\\]|\\.)*)")?)?|[[\]{}]/g)) {
    if (key === undefined) depth += token === "{" || token === "[" ? 1 : -1;
    else if (depth === 1 && token.length > key.length + 2) members.set(key.toLowerCase(), value ?? "");
  }
  return members;
}

export async function parseJson(text: string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    throw await syntaxError(text);
  }
}

/** `JSON.parse` gives no position for some faults, so a slower parser goes over the text up to its first fault. */
async function syntaxError(text: string): Promise<MonomeshError> {
  const { visit } = await import("jsonc-parser");
  const onError = (_code: number, offset: number, length: number, line: number, column: number): never => {
    const cause = describeFault(text, offset, offset + length);
    throw new MonomeshError("invalid-file", `this is not valid JSON: ${cause}`, { line: line + 1, column: column + 1 });
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (error) {
    if (error instanceof MonomeshError) return error;
  }
  // The parser has run out of stack.
  return new MonomeshError("invalid-file", "this is not valid JSON, and its lists are nested too deeply to tell where");
}

function describeFault(text: string, start: number, end: number): string {
  const token = text.slice(start, end);
  // A last word or string where a value belongs is taken for the start of one.
  const isUnfinished =
    end >= text.length && /^[^,:[\]{}]/.test(token) && /[,:[{]$/.test(text.slice(0, start).trimEnd());
  if (token === "" || isUnfinished) return "the file ends here: it may be cut short";
  const subject = token.startsWith('"')
    ? "the text that starts here is malformed or"
    : `${JSON.stringify(token[0])} is`;
  return `${subject} out of place`;
}
