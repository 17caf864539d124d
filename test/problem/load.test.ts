import { readdirSync, readFileSync } from "node:fs";
import Delaunator from "delaunator";
import { expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
import { MonomeshError } from "../../src/base/errors.ts";
import { checkProblem, parseProblem } from "../../src/problem/file/load.ts";
import { FILE_SCHEMA } from "../../src/problem/file/schema.ts";
import { errorOf } from "../support/problems.ts";
import { seededRandom } from "../support/random.ts";

const FOLDER = new URL("../../fixtures/problems/", import.meta.url);
const FIXTURES = readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER), "utf8")]);
const read = (text) => parseProblem(text, "p.yaml").data;

test.each(FIXTURES)("%s reads alike as YAML, with other line ends, as JSON and as an object", (_name, text) => {
  const expected = FILE_SCHEMA.parse(parse(text));
  expect(read(text)).toEqual(expected);
  expect(read(`\uFEFF${text.replaceAll("\n", "\r\n")}`)).toEqual(expected);
  expect(read(text.replaceAll("\n", "\r"))).toEqual(expected);
  expect(read(JSON.stringify(expected, null, "\t"))).toEqual(expected);
  expect(checkProblem(expected).data).toEqual(expected);
});

test("keys and choices may be in any case, and numbers in exponent form", () => {
  expect(read("Domain: {RECTANGLE: [0, 0, 1e-12, 1]}\nMesh: {Grid: Mesh45, Cells: 2}\nelements: 1e6")).toEqual({
    domain: { rectangle: [0, 0, 1e-12, 1] },
    mesh: { grid: "mesh45", cells: 2 },
    elements: 1e6,
  });
});

test("anchors, merge keys and names of object members are ordinary", () => {
  const text =
    "let: {__proto__: 2, constructor: __proto__}\ndiffusion: {regions: {a: &a {k1: constructor, k2: 1}, b: {k2: 3, <<: *a}}}";
  expect(read(`mesh: m\n${text}`).diffusion.regions.b).toEqual({ k1: "constructor", k2: 3 });
});

test("a program's mesh passes through untouched", () => {
  const mesh = new Delaunator([0, 0, 1, 0, 0, 1]);
  expect(checkProblem({ mesh, size: undefined }).data.mesh).toBe(mesh);
  expect(errorOf(() => checkProblem({ mesh: { coords: [] } })).reason).toContain("{ coords, triangles }");
  expect(errorOf(() => checkProblem(null)).reason).toContain("the problem must be a map");
});

test.each([
  ["difusion: 1", 2, 1, 'unknown key "difusion" in the problem. Did you mean "diffusion"?'],
  ["__proto__: 1", 2, 1, "Known keys"],
  ["diffusion:\n  k1: 1\n  k2: 1\n  angel: 2", 5, 3, 'Did you mean "angle"?'],
  ["diffusion: {kxx: 1, kyy: 2}", 2, 13, 'Did you mean "xx"?'],
  ["diffusion: {k1: 1, k2: 1, xy: 0}", 2, 27, "{ xx, xy, yy }, { k1, k2, angle }"],
  ["diffusion: {k1: 1}", 2, 1, 'lacks the key "k2"'],
  ["diffusion: [1, 0, 1]", 2, 1, "but is a list of 3"],
  ["diffusion: {k1: true, k2: 1}", 2, 13, "diffusion.k1 must be a number or a formula, but is true"],
  ["diffusion: {k1: 2, k2: 1, angle: atan2(y, x)}", 2, 43, "needs quotes"],
  ["diffusion: .inf", 2, 1, "but is Infinity"],
  ["source:", 2, 1, "but is empty"],
  ["source: 1 / 0", 2, 1, "Infinity everywhere"],
  ["boundary: {left: {flx: 1}}", 2, 19, 'Did you mean "flux"?'],
  ["SOURCE: 1 + sinn(x)", 2, 13, 'Did you mean "sin"?'],
  ['source:  "1 + q"', 2, 15, 'unknown name "q"'],
  ["source: >- # q\n  1 +\n    2 * q", 4, 9, 'unknown name "q"'],
  ["source: 1 +", 2, 12, "the formula ends"],
  ["let:\n  a: b\n  b: 1", 3, 6, "not defined yet"],
  ["let:\n  pi: 3", 3, 3, "built in"],
  ["let:\n  a-b: 3", 3, 3, "only letters"],
  ["source: 1\nsource: 2", 3, 1, "the first is on line 2"],
  ["source: 1\nSource: 2", 3, 1, "given twice"],
  ["let:\n\ta: 1", 3, 1, "tab"],
  ["---\nsource: 1", 2, 1, "second document"],
  ["let: &a {b: *a}", 2, 13, "no anchor"],
  ["elements: 2.5", 2, 1, "whole number"],
  ["elements: 5\nsize: 1", 3, 1, "not both"],
  ["domain: {}", 2, 1, "exactly one"],
  ["domain: {rectangle: [0, 1, 0, 1]}", 2, 10, "x0 < x1"],
  ["domain: {polygon: [[0, 0], [1], [0, 1]]}", 2, 28, "domain.polygon[1] must be a point"],
  ["domain: {polygon: [[0, 0], [1, 0]]}", 2, 10, "3 or more points"],
])("%j is refused at %i:%i", (text, line, column, words) => {
  const error = errorOf(() => read(`mesh: m\n${text}`));
  expect(error.reason).toContain(words);
  expect(error.place).toEqual({ file: "p.yaml", line, column });
});

const BOMB = Array.from({ length: 12 }, (_, at) => `a${at + 1}: &a${at + 1} [${Array(9).fill(`*a${at}`)}]`);

test.each([
  ["an empty file", "", "empty"],
  ["only comments", "# nothing\n", "empty"],
  ["prose", "hello", "must be a map"],
  ["no domain", "source: 1", 'needs a "domain"'],
  ["a grid alone", "mesh: {grid: mesh45, cells: 2}", "needs domain.rectangle"],
  ["an unknown grid", "mesh: {grid: mesh60, cells: 2}", "one of mesh45"],
  ["a grid with points", "mesh: {grid: mesh45, cells: 2}\ndomain: {rectangle: [0,0,1,1], points: []}", "cannot follow"],
  ["an alias bomb", ["a0: &a0 1", ...BOMB].join("\n"), "with its aliases"],
  ["deep nesting", "[".repeat(20_000) + "]".repeat(20_000), "too deeply"],
  ["a huge file", " ".repeat(4_000_001), "characters at most"],
])("%s is refused", (_name, text, words) => {
  expect(errorOf(() => read(text)).message).toContain(words);
});

test("damaged files either read or raise an error with a line", () => {
  const random = seededRandom(5);
  const pick = (list) => list[Math.floor(random() * list.length)];
  for (let trial = 0; trial < 400; trial++) {
    const [, text] = pick(FIXTURES);
    const at = Math.floor(random() * text.length);
    try {
      read(text.slice(0, at) + pick(':,-?*&!|>[]{}"\n\t\0 #%') + text.slice(at + pick([0, 1, 9])));
    } catch (error) {
      expect(error).toBeInstanceOf(MonomeshError);
      expect(error.place.line).toBeGreaterThan(0);
    }
  }
});

test("the schema converts to a strict JSON Schema that describes every key", () => {
  const schema = z.toJSONSchema(FILE_SCHEMA);
  expect(schema.additionalProperties).toBe(false);
  expect(Object.values(schema.properties).map((key) => typeof key.description)).toEqual(Array(16).fill("string"));
});
