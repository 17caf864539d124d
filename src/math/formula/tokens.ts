export interface Token {
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  /** Where it starts in the formula, from 0. */
  readonly offset: number;
}

/** Raises the error for a fault at `offset` in the formula. */
export type Reject = (reason: string, offset: number) => never;

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+\u2212]?\d+)?`;
const SYMBOL = String.raw`\*\*|[<>=!]=|[-+*/^(),<>\u2212]`;
const TOKEN = new RegExp(`(${NUMBER})|(${NAME})|(${SYMBOL})|\\S`, "gu");
const WHOLE_NAME = new RegExp(`^${NAME}$`, "u");

export const KEYWORDS: ReadonlySet<string> = new Set(["and", "or", "not"]);

const HINTS: ReadonlyMap<string, string> = new Map([
  ["&", ' Write "and".'],
  ["|", ' Write "or", or abs(...).'],
  ["!", ' Write "not".'],
  ["=", ' Write "==" to compare.'],
  ["?", " Write if(condition, a, b)."],
  ["[", " Use round brackets."],
  ["°", ' Write "* deg".'],
]);

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

/** The formula's tokens, closed by one of kind "end". */
export function tokenize(formula: string, reject: Reject): Token[] {
  const tokens: Token[] = [];
  for (const match of formula.matchAll(TOKEN)) {
    const [typed, number, name, symbol] = match;
    const offset = match.index;
    // Text pasted from a paper has the typographic minus sign.
    const text = typed.replace("\u2212", "-");
    if (number !== undefined) tokens.push({ kind: "number", text, offset });
    else if (symbol !== undefined) tokens.push({ kind: "symbol", text: text === "**" ? "^" : text, offset });
    else if (name === undefined)
      reject(`unexpected character ${JSON.stringify(text)}.${HINTS.get(text) ?? ""}`, offset);
    else if (KEYWORDS.has(name.toLowerCase())) tokens.push({ kind: "symbol", text: name.toLowerCase(), offset });
    else tokens.push({ kind: "name", text, offset });
  }
  tokens.push({ kind: "end", text: "", offset: formula.trimEnd().length });
  return tokens;
}
