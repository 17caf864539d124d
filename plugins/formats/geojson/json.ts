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

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw syntaxError(text);
  }
}

/** `JSON.parse` gives no position for some faults, so the shortest start of the text that has one is found by bisection. */
function syntaxError(text: string): MonomeshError {
  let sound = 0;
  let faulty = text.length + 1;
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1;
    if (canContinue(text.slice(0, middle))) sound = middle;
    else faulty = middle;
  }
  const lines = text.slice(0, sound).split(/\r\n?|\n/);
  const place = { line: lines.length, column: lines[lines.length - 1].length + 1 };
  const cause =
    sound === text.length
      ? "the file ends here: it may be cut short"
      : `${JSON.stringify(text[sound])} is out of place`;
  return new MonomeshError("invalid-file", `this is not valid JSON: ${cause}`, place);
}

/** Whether the text is JSON, or lacks only its end. */
function canContinue(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const message = error instanceof Error ? error.message : "";
    const position = /JSON at position (\d+)/.exec(message);
    return position === null
      ? /end of (JSON|data)|unterminated|EOF/i.test(message)
      : Number(position[1]) >= text.length;
  }
}
