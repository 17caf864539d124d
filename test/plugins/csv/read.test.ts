import { expect, test } from "vitest";
import { csvReader } from "../../../plugins/csv/read.ts";
import { MonomeshError } from "../../../src/errors.ts";
import { triangulateSamples } from "../../../src/field/scattered.ts";
import { readContent } from "../../../src/io/formats.ts";
import { seededRandom } from "../../support/random.ts";

const CLEAN = "x,y,kxx,kxy,kyy\n0,0,2.5,0.5,1\n1.5,0,3,0,1e-2\n0,1,4,-1,2\n";
const read = (text, name = "k.csv") => readContent({ name, bytes: Buffer.from(text) }, [csvReader]);

test.each([
  ["clean", CLEAN],
  ["with a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
  ["in UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["in upper case", CLEAN.toUpperCase()],
  ["with semicolons and decimal commas", CLEAN.replaceAll(",", ";").replaceAll(".", ",")],
  ["with tabs", CLEAN.replaceAll(",", "\t")],
  ["with a title and empty rows", `Survey, north\n\n${CLEAN.replaceAll("\n", "\n,,,,\n\n")}`],
  ["with quotes and units", CLEAN.replace("x,y,kxx", '"x (m)", y [m] ,K_xx')],
  ["with a repeated row", `${CLEAN}0,1,4,-1,2\n`],
])("a table %s", async (_, text) => {
  expect(await read(text, "k.txt")).toMatchObject({
    coords: Float64Array.of(0, 0, 1.5, 0, 0, 1),
    fields: [{ name: "k", components: 3, isTensor: true, values: Float64Array.of(2.5, 0.5, 1, 3, 0, 0.01, 4, -1, 2) }],
    warnings: [],
  });
});

test.each([
  ["angle", Math.PI / 4],
  ["Angle (deg)", 45],
])("principal values with the column %s", async (title, angle) => {
  const { fields } = await read(`x,y,k1,k2,${title}\n0,0,3,1,${angle}\n`);
  expect([...fields[0].values]).toEqual([2, 1, 2].map((value) => expect.closeTo(value, 14)));
});

test.each([
  ["a,b\n1,2\n", /names the columns "x" and "y"/],
  ["x;y;k\n0;0;1,234\n", /line 2: "1,234" in the column "k" may be 1.234 or 1234/],
  ["x;y;k\n0;0,5;1\n1;0;1.234\n", /line 3: "1.234".*may be/],
  ["x;y;k\n0;0;1,5\n1;0;2.5\n", /line 2: .*decimal point on line 3/],
  ["x,y,k\n0,0,1,5\n", /line 2: the row has 4 values/],
  ["x,y,k\n\n0,0,1\n1,0,high\n", /line 4: "high"/],
  ["x,y,k\n0,,1\n", /line 2: y is missing/],
  ["x,y,k\n0,0,1\n0,0,2\n", /line 3: .*also on line 2/],
  ["x,y,k1,k2,angle\n0,0,3,1,45\n", /line 2: .*may be in degrees/],
  ["x,y,kxx\n0,0,1\n", /no "kyy"/],
])("%j is refused", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("a damaged table is read or refused with a typed error", async () => {
  const random = seededRandom(5);
  const pieces = ["", "0", "9", "-", ".", ",", ";", '"', "\t", "\n", "\r", "#", "x", "e300", "e999", "e-320"];
  let refused = 0;
  for (let trial = 0; trial < 1500; trial++) {
    let text = CLEAN;
    for (let edit = 0; edit <= trial % 3; edit++) {
      const at = Math.floor(random() * text.length);
      text = text.slice(0, at) + pieces[Math.floor(random() * pieces.length)] + text.slice(at + (trial % 2));
    }
    try {
      triangulateSamples((await read(text)).coords);
    } catch (error) {
      expect(error, text).toBeInstanceOf(MonomeshError);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(300);
  expect(refused).toBeLessThan(1400);
});
