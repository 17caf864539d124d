import { expect, test } from "vitest";
import { MonomeshError } from "../../src/errors.ts";
import { readContent } from "../../src/io/formats.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { READERS } from "../support/formats.ts";
import { seededRandom } from "../support/random.ts";

const SAMPLES = {
  geojson:
    '{"type":"Feature","properties":{"name":"a"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9]],[[1,1],[3,1],[1,3]]]}}',
  poly: "5 2 0 1\n1 0 0 1\n2 9 0 1\n3 9 9 1\n4 0 9 1\n5 7 2 3\n5 1\n1 1 2 1\n2 2 3 1\n3 3 4 1\n4 4 1 1\n5 1 3 0\n1\n1 2 7\n1\n1 5 1 4 -1\n",
  freefem: "4 2 2\n0 0 1\n2 0 1\n2 2 3\n0 2 3\n1 2 3 0\n1 3 4 7\n1 2 1\n3 4 3\n",
};
const PIECES = ["", "0", "1", "2", "3", "9", "-", ".", " ", "\n", "[", "]", "null", "e30", "e-30", "e300", "e-300"];

test.each(Object.entries(SAMPLES))("a damaged %s file is read or refused with a typed error", async (_, sample) => {
  const random = seededRandom(11);
  let refused = 0;
  for (let trial = 0; trial < 600; trial++) {
    const at = Math.floor(random() * sample.length);
    const text = sample.slice(0, at) + PIECES[Math.floor(random() * PIECES.length)] + sample.slice(at + (trial % 2));
    try {
      const content = await readContent({ name: "input", bytes: Buffer.from(text) }, READERS);
      if (content.kind === "outline") triangulateOutline(content.outline);
    } catch (error) {
      expect(error, text).toBeInstanceOf(MonomeshError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(100);
  expect(refused).toBeLessThan(600);
});
