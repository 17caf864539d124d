import { expect, test } from "vitest";
import { csvReader } from "../../../plugins/formats/csv/read.ts";
import { MonomeshError } from "../../../src/base/errors.ts";
import { triangulateSamples } from "../../../src/field/data/scattered.ts";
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

test.each([
  ["Easting,Northing,kx,ky\nm,m,m/d,m/d\n7,8,3,1", [3, 0, 1]],
  ["Well,Northing (m),Easting (m),K11,K12,K22\nB1,8,7,3,0.5,1", [3, 0.5, 1]],
  ["x,z,kx,ky,kz\n7,8,3,2,1", [3, 0, 1]],
  ["x,z,kxx,kyy,kzz,kxz\n7,8,3,2,1,0.5", [3, 0.5, 1]],
  ["x,y,z,kx,ky,kz\n7,8,9,3,2,1", [3, 0, 2]],
  ["x,elevation,Kh,Kv\n7,8,3,1", [3, 0, 1]],
  ["x_m,y_m,Kx_m_per_d,Ky_m_per_d\n7,8,3,1", [3, 0, 1]],
  ["x / m,y / m,perm_x mD,perm_y mD\n7,8,3,1", [3, 0, 1]],
  ["POINT_X,POINT_Y,Kmax,Kmin,theta\n[m],[m],[m/s],[m/s],[°]\n7,8,3,1,45", [2, 1, 2]],
  ["x,y,k1,k2,azimuth_deg\n7,8,3,1,0", [1, 0, 3]],
  ["x,y,kx,ky,phi\n7,8,3,1,0.3", [3, 0, 1]],
  ["x,y,kxx,kyy,angle (deg)\n7,8,3,1,45", [2, 1, 2], /principal values.*"angle"/],
  ["x,y,kx,kz\n7,8,3,1", [3, 0, 1], /vertical section/],
  ["x,y,kx,ky,dip\n7,8,3,1,20", [3, 0, 1], /"dip" does not turn/],
])("the titles in %j", async (text, tensor, warning = undefined) => {
  const { warnings, ...samples } = await read(text);
  const { coords, fields } = samples.inPlane?.((message) => warnings.push(message)) ?? samples;
  expect([...coords]).toEqual([7, 8]);
  const tensors = fields.filter(({ isTensor }) => isTensor).map(({ values }) => [...values]);
  expect(tensors).toEqual([tensor.map((value) => expect.closeTo(value, 14))]);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test("components in different units are refused", async () => {
  await expect(read("x,y,kx,ky\nm,m,m/d,m/s\n0,0,1,1")).rejects.toThrow(/"kx" is in m\/d, but "ky" in m\/s/);
});
