import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  type Pair,
  type ParsedNode,
  parseDocument,
  type YAMLError,
} from "yaml";
import { type ErrorCode, MonomeshError, type Place } from "../../base/errors.ts";
import type { KeyPath, Locate } from "../problem.ts";

const PROBLEM_LENGTH_LIMIT = 4_000_000;
/** Counted with aliases expanded, which a few lines can make astronomically many. */
const PROBLEM_VALUE_LIMIT = 2_000_000;
const DEPTH_LIMIT = 32;

/** A value with its position in the text. */
interface Located {
  readonly value: unknown;
  readonly node: ParsedNode | null;
  /** The offset of its key, or of the value itself if it has none. */
  readonly start: number;
  /** The number of values in it, with aliases expanded. */
  readonly size: number;
  readonly children?: ReadonlyMap<string | number, Located>;
}

/** Reads YAML, and so JSON, into plain data, and tells where each part of that stood. */
export function readDocument(text: string, file: string): { value: unknown; locate: Locate } {
  if (text.length > PROBLEM_LENGTH_LIMIT) {
    const reason = `a problem file may have ${PROBLEM_LENGTH_LIMIT} characters at most. Put a long outline in domain.file.`;
    throw new MonomeshError("limit-exceeded", reason, { file });
  }
  const reader = new DocumentReader(text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"), file);
  const root = reader.read();
  return { value: root.value, locate: (path: KeyPath, offset?: number): Place => reader.locate(root, path, offset) };
}

class DocumentReader {
  private readonly text: string;
  private readonly file: string;
  private readonly lines = new LineCounter();
  private readonly anchors = new Map<string, Located>();

  constructor(text: string, file: string) {
    this.text = text;
    this.file = file;
  }

  read(): Located {
    // The library's test for repeated keys takes quadratic time and does not say where the first one is.
    const document = parseDocument(this.text, {
      lineCounter: this.lines,
      prettyErrors: false,
      uniqueKeys: false,
      schema: "core",
    });
    const fault =
      document.errors[0] ?? document.warnings.find(({ code }: YAMLError): boolean => code === "TAG_RESOLVE_FAILED");
    if (fault !== undefined) this.reject(explain(fault), fault.pos[0]);
    const root = this.convert(document.contents, 0);
    if (root.value === null) this.reject("the file is empty. A problem needs at least a domain or a mesh.", 0);
    return root;
  }

  /** A path that leaves the document gives the place of the last key that exists. */
  locate(root: Located, path: KeyPath, offset?: number): Place {
    let located = root;
    for (const key of path) {
      const child = childOf(located, key);
      if (child === undefined) return this.placeAt(located.start);
      located = child;
    }
    const { node, start } = located;
    return this.placeAt(offset === undefined || node === null ? start : this.offsetInText(node, offset));
  }

  /** Quotes, folding and indentation shift a string against its source, so the visible characters are matched up. */
  private offsetInText(node: ParsedNode, offset: number): number {
    let [at] = node.range;
    if (!isScalar(node) || typeof node.value !== "string") return at;
    if (node.type?.startsWith("BLOCK")) at = this.text.indexOf("\n", at);
    else if (node.type !== "PLAIN") at++;
    for (let index = 0; index <= offset && index < node.value.length; index++) {
      if (node.value[index].trim() === "") continue;
      const found = this.text.indexOf(node.value[index], at);
      if (found < 0 || found >= node.range[1]) break;
      at = index === offset ? found : found + 1;
    }
    return at;
  }

  private convert(node: ParsedNode | null, depth: number): Located {
    if (node === null) return { value: null, node, start: 0, size: 1 };
    const [start] = node.range;
    if (depth > DEPTH_LIMIT) this.reject(TOO_DEEP, start);
    if (isAlias(node)) {
      const target = this.anchors.get(node.source);
      return { ...(target ?? this.reject(`no anchor &${node.source} ends before this alias.`, start)), start };
    }
    let located: Located;
    if (isMap(node)) {
      const children = this.convertPairs(node.items, depth + 1);
      const entries = Array.from(children, ([key, child]: [string, Located]): [string, unknown] => [key, child.value]);
      located = { value: Object.fromEntries(entries), node, start, size: this.sizeOf(children.values()), children };
    } else if (isSeq(node)) {
      const items = node.items.map((item: ParsedNode): Located => this.convert(item, depth + 1));
      const value = items.map((item: Located): unknown => item.value);
      located = { value, node, start, size: this.sizeOf(items), children: new Map(items.entries()) };
    } else located = { value: node.value, node, start, size: 1 };
    if (node.anchor !== undefined) this.anchors.set(node.anchor, located);
    return located;
  }

  private convertPairs(pairs: readonly Pair<ParsedNode, ParsedNode | null>[], depth: number): Map<string, Located> {
    const children = new Map<string, Located>();
    const own = new Set<string>();
    for (const { key, value } of pairs) {
      const [start] = key.range;
      if (!isScalar(key)) this.reject("a key must be a name or a number.", start);
      const name = key.source;
      if (value === null) this.reject(explainBareKey(name), start);
      if (own.has(name)) {
        const first = this.placeAt(children.get(name)?.start ?? start);
        this.reject(`the key "${name}" is given twice; the first is on line ${first.line}.`, start);
      }
      const child = { ...this.convert(value, depth), start };
      if (name === "<<") this.merge(child, children);
      else {
        own.add(name);
        children.set(name, child);
      }
    }
    return children;
  }

  /** YAML's merge key, as in `{ <<: *sand, angle: 0.3 }`. */
  private merge(source: Located, into: Map<string, Located>): void {
    for (const map of isSeq(source.node) ? (source.children?.values() ?? []) : [source]) {
      if (!isMap(map.node)) this.reject('"<<" takes a map or a list of maps.', source.start);
      for (const [key, child] of map.children ?? []) if (!into.has(String(key))) into.set(String(key), child);
    }
  }

  private sizeOf(children: Iterable<Located>): number {
    let size = 1;
    for (const child of children) {
      size += child.size;
      if (size > PROBLEM_VALUE_LIMIT) {
        this.reject(
          `with its aliases, the file has over ${PROBLEM_VALUE_LIMIT} values.`,
          child.start,
          "limit-exceeded",
        );
      }
    }
    return size;
  }

  private placeAt(offset: number): Place {
    const { line, col } = this.lines.linePos(offset);
    return { file: this.file, line: Math.max(1, line), column: Math.max(1, col) };
  }

  private reject(reason: string, offset: number, code: ErrorCode = "invalid-problem"): never {
    throw new MonomeshError(code, reason, this.placeAt(offset));
  }
}

/** Checked keys are in lower case, whatever the file had. */
function childOf({ children }: Located, key: string | number): Located | undefined {
  const exact = children?.get(key);
  if (exact !== undefined) return exact;
  for (const [typed, child] of children ?? []) if (String(typed).trim().toLowerCase() === key) return child;
  return undefined;
}

const TOO_DEEP = "lists and maps are nested too deeply.";

function explain({ code, message }: YAMLError): string {
  if (code === "TAB_AS_INDENT") return "this line is indented with a tab. YAML takes only spaces.";
  if (code === "MULTIPLE_DOCS") return 'a second document starts here. A file holds one problem: remove the "---".';
  if (code === "RESOURCE_EXHAUSTION") return TOO_DEEP;
  const hint =
    code === "BLOCK_AS_IMPLICIT_KEY" ? ' Check the indentation, and that each line has one "key: value".' : "";
  return `this is not valid YAML or JSON: ${message}.${hint}`;
}

function explainBareKey(key: string): string {
  if (key.includes(":")) return `"${key}" needs a space after the colon.`;
  return `"${key}" is not a "key: value" pair. Within { }, a formula that has a comma needs quotes.`;
}
