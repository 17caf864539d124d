import { describe, expect, test } from "vitest";
import { MonomeshError } from "../../src/base/errors.ts";
import { validateMesh } from "../../src/mesh/check/validate.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { outlineIn, READERS } from "../support/formats.ts";
import { seededRandom } from "../support/random.ts";
import { type Files, randomMesh, readFiles, WRITERS, writeFiles } from "../support/registry-files.ts";

const TRIALS = Number(process.env.MUTATION_TRIALS ?? 120);
/** Far more than a file of a few thousand bytes can need. */
const MOST_BYTES = 64e6;

const variants = Object.values(import.meta.glob("../support/samples-*.ts", { eager: true, import: "SAMPLES" }));
const SAMPLES: [string, Files][] = [
  ...WRITERS.map((writer) => [`written ${writer.id}`, writeFiles(randomMesh(seededRandom(1), 1), writer).files]),
  ...variants
    .flatMap(Object.entries)
    .map(([variant, files]) => [
      variant,
      Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])),
    ]),
];

const PIECES = ["", "0", "1", "3", "9", "-", ".", " ", "\n", "[", "]", '"', "<", "null", "e30", "e300", "e-300"];
const NUMBERS = [
  "0",
  "-1",
  "2",
  "0.5",
  "nan",
  "1e308",
  "1e40",
  "1e-300",
  "4000000",
  "14000000",
  "2147483648",
  "99999999999999",
];
const WORDS = [0, -1, 7, 4_000_000, 14_000_000, 2 ** 31 - 1, -(2 ** 31), 0x7ff80000];

function mutate(bytes: Uint8Array, random: () => number): Uint8Array {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const text = Buffer.from(bytes).toString("latin1");
  const at = Math.floor(random() * text.length);
  const splice = (start, length, piece) => text.slice(0, start) + piece + text.slice(start + length);
  const replace = (pattern, make) => {
    const match = pick([...text.matchAll(pattern)]);
    return match === undefined ? text : splice(match.index, match[0].length, make(match[0]));
  };
  const word = Buffer.alloc(4);
  word.writeInt32LE(pick(WORDS));
  const changed = pick([
    () => splice(at, pick([0, 1]), pick(PIECES)),
    () => splice(at, 1, String.fromCharCode(Math.floor(random() * 256))),
    () => splice(at, 4, (random() < 0.5 ? word : word.reverse()).toString("latin1")),
    () => replace(/\d[\d.]*/g, () => pick(NUMBERS)),
    () => replace(/.*\n/g, (line) => pick(["", line + line])),
  ])();
  return Buffer.from(changed, "latin1");
}

/** The error, if the files are refused. What is read must also stand what comes next. */
async function refusalOf(files: Files) {
  try {
    const content = await readFiles(files);
    if (content.kind === "outline" || content.kind === "layers") triangulateOutline(outlineIn(content));
    if (content.kind !== "mesh") return undefined;
    validateMesh(content.mesh);
    return undefined;
  } catch (error) {
    return error;
  }
}

test("every reader has a sample", async () => {
  const used = await Promise.all(SAMPLES.map(async ([, files]) => (await readFiles(files)).format));
  expect(new Set(used)).toEqual(new Set(READERS.filter(({ onlyAdvises }) => !onlyAdvises).map(({ id }) => id)));
});

describe.each(SAMPLES)("%s", (_, files) => {
  const names = Object.keys(files);

  test("is read, or refused with a typed error, in little memory, whatever the damage", async () => {
    const random = seededRandom(11);
    let refused = 0;
    for (let trial = 0; trial < TRIALS; trial++) {
      const name = names[trial % names.length];
      let bytes = mutate(files[name], random);
      if (random() < 0.3) bytes = mutate(bytes, random);
      const before = process.memoryUsage().arrayBuffers;
      const error = await refusalOf({ ...files, [name]: bytes });
      const shown = `${error?.stack}\n${bytes.toString("latin1")}`;
      expect(process.memoryUsage().arrayBuffers - before, shown).toBeLessThan(MOST_BYTES);
      if (error === undefined) continue;
      expect(error, shown).toBeInstanceOf(MonomeshError);
      refused++;
    }
    expect(refused).toBeGreaterThan(TRIALS / 10);
  });

  test("names the line or byte at which it is cut short", async () => {
    for (const name of names) {
      const { length } = files[name];
      for (let end = length - 1; end > 0; end -= Math.ceil(length / 80)) {
        const error = await refusalOf({ ...files, [name]: files[name].subarray(0, end) });
        if (error === undefined) continue;
        expect(error, error.stack).toBeInstanceOf(MonomeshError);
        // What is left may be too short to recognise, or a whole file that describes something faulty.
        if (error.code !== "invalid-file" || /none of the formats/.test(error.message)) continue;
        expect(error.place.line ?? error.place.offset, `${name} cut at ${end}: ${error.message}`).toBeDefined();
      }
    }
  });
});
