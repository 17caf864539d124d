import * as z from "zod";
import { MonomeshError } from "../../base/errors.ts";
import { didYouMean, nearest } from "../../base/suggest.ts";
import { describePath } from "../key-path.ts";
import type { KeyPath, Locate } from "../problem.ts";

type Schema = z.core.$ZodType;
type Entry = [key: string, value: unknown];

/**
 * Checks a value against a schema, and returns a copy with keys and choices spelled as in the schema.
 * Zod's own walk would report every branch of a union, refuse keys in another case and drop a key named
 * `__proto__`, so this one descends through maps and unions and leaves only the values to it.
 */
export function conform<Value>(schema: z.ZodType<Value>, value: unknown, locate: Locate): Value {
  return new Checker(locate).check(schema, value, []) as Value;
}

class Checker {
  private readonly locate: Locate;

  constructor(locate: Locate) {
    this.locate = locate;
  }

  /** A fault in the value as a whole is worded with the title of `named`. */
  check(schema: Schema, value: unknown, path: KeyPath, named: Schema = schema): unknown {
    if (schema instanceof z.ZodOptional) return this.check(schema.unwrap(), value, path);
    if (schema instanceof z.ZodUnion) return this.checkUnion(schema, value, path);
    if (schema instanceof z.ZodObject && isMap(value)) return this.checkObject(schema, entriesOf(value), path);
    if (schema instanceof z.ZodRecord && isMap(value)) {
      const checkEntry = ([key, item]: Entry): Entry => [key, this.check(schema.valueType, item, [...path, key])];
      return Object.fromEntries(entriesOf(value).map(checkEntry));
    }
    const result = z.safeParse(schema, schema instanceof z.ZodEnum && typeof value === "string" ? fold(value) : value);
    if (result.success) return result.data;
    if (schema instanceof z.ZodArray && Array.isArray(value)) {
      const items = value.map((item: unknown, index: number): unknown =>
        this.check(schema.element, item, [...path, index]),
      );
      // The keys of a map among the items are only now spelled as in the schema.
      if (z.safeParse(schema, items).success) return items;
    }
    return this.rejectValue(named, value, path);
  }

  private checkUnion(union: z.ZodUnion, value: unknown, path: KeyPath): unknown {
    const forms: z.ZodObject[] = [];
    for (const option of union.options) {
      if (option instanceof z.ZodObject) forms.push(option);
      else if (option instanceof z.ZodRecord ? isMap(value) : z.safeParse(option, value).success) {
        return this.check(option, value, path);
      }
    }
    const lists = union.options.filter((option: Schema): boolean => option instanceof z.ZodArray);
    // Where only one form is a list, a faulty list is meant as that, and its fault can be named.
    if (Array.isArray(value) && lists.length === 1 && union.options.length === 2)
      return this.check(lists[0], value, path, z.globalRegistry.get(lists[0])?.title ? lists[0] : union);
    if (!isMap(value) || forms.length === 0) this.rejectValue(union, value, path);
    const entries = entriesOf(value);
    // The form that is meant is the one with most of the keys, or failing that, most slips for them.
    const scores = forms.map((form: z.ZodObject): number => resemblance(Object.keys(form.shape), entries));
    const best = Math.max(...scores);
    if (best === 0) this.rejectValue(union, value, path);
    return this.checkObject(forms[scores.indexOf(best)], entries, path, titleOf(union));
  }

  private checkObject(schema: z.ZodObject, entries: readonly Entry[], path: KeyPath, forms?: string): unknown {
    const known = Object.keys(schema.shape);
    const checked = new Map<string, unknown>();
    for (const [typed, item] of entries) {
      const key = fold(typed);
      if (!known.includes(key)) {
        const unused = known.filter(
          (name: string): boolean => !entries.some(([other]: Entry): boolean => fold(other) === name),
        );
        const listing = forms === undefined ? ` Known keys: ${known.join(", ")}.` : ` It must be ${forms}.`;
        const hint = didYouMean(typed, forms === undefined ? known : unused) || listing;
        this.reject(`unknown key "${typed}" in ${describePath(path)}.${hint}`, [...path, typed]);
      }
      if (checked.has(key)) this.reject(`${describePath([...path, key])} is given twice.`, [...path, typed]);
      checked.set(key, this.check(schema.shape[key], item, [...path, key]));
    }
    for (const key of known) {
      const isRequired = !(schema.shape[key] instanceof z.ZodOptional);
      if (isRequired && !checked.has(key)) this.reject(`${describePath(path)} lacks the key "${key}".`, path);
    }
    return Object.fromEntries(checked);
  }

  private rejectValue(schema: Schema, value: unknown, path: KeyPath): never {
    this.reject(`${describePath(path)} must be ${titleOf(schema)}, but is ${describeValue(value)}.`, path);
  }

  private reject(reason: string, path: KeyPath): never {
    throw new MonomeshError("invalid-problem", reason, this.locate(path));
  }
}

function fold(word: string): string {
  return word.trim().toLowerCase();
}

function isMap(value: unknown): value is object {
  return Object.prototype.toString.call(value) === "[object Object]";
}

/** A key set to `undefined` counts as absent. */
function entriesOf(map: object): Entry[] {
  return Object.entries(map).filter(([, value]: Entry): boolean => value !== undefined);
}

function resemblance(known: readonly string[], entries: readonly Entry[]): number {
  let score = 0;
  for (const [key] of entries) {
    if (known.includes(fold(key))) score += entries.length + 1;
    else if (nearest(key, known) !== undefined) score += 1;
  }
  return score;
}

function titleOf(schema: Schema): string {
  return z.globalRegistry.get(schema)?.title ?? "valid";
}

const QUOTED_LENGTH = 40;

function describeValue(value: unknown): string {
  if (value === null || value === undefined) return "empty";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isMap(value)) return `{ ${Object.keys(value).slice(0, 6).join(", ")} }`;
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  if (typeof value !== "string") return `of type ${Object.prototype.toString.call(value).slice(8, -1)}`;
  return `the text ${JSON.stringify(value.length > QUOTED_LENGTH ? `${value.slice(0, QUOTED_LENGTH)}...` : value)}`;
}
