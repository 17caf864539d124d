import { analyze, encodeMesh, isVolumeResult, meshWithFields, readMesh, repair, run, verify } from "monomesh";
import { expect, test } from "vitest";
import { RESULT_SCHEMA } from "../../src/result/schema.ts";
import { boxMesh } from "../support/volumes.ts";

const BOX = boxMesh();
const repairingBy = (runVolume) => ({
  plugins: [{ name: "mine", steps: [{ id: "repair", run: (input) => input, runVolume }] }],
});
const shrink = ({ mesh }) => ({ mesh: { ...mesh, coords: mesh.coords.map((value) => value / 2) } });

test.each(["p1", "wg"])("a volume's result under %s fits the schema, and its mesh is an input", async (scheme) => {
  const result = await verify({ mesh: BOX, scheme, boundary: "x + 2 * z" });
  expect(RESULT_SCHEMA.safeParse(JSON.parse(JSON.stringify(result))).error).toBeUndefined();
  expect(result.tensors).toHaveLength(6 * 162);
  const [{ values, locate }] = result.solution;
  values.forEach((value, index) => {
    expect(value).toBeCloseTo(locate(index)[0] + 2 * locate(index)[2], 10);
  });
  const [file] = encodeMesh("box.vtu", meshWithFields(result));
  expect((await readMesh(file)).fields.map(({ name }) => name)).toContain("dmp_violates");
  expect(isVolumeResult(await analyze(result.mesh))).toBe(true);
});

test("a stored result without a dimension fits the schema", async () => {
  const result = await analyze({ coords: [0, 0, 1, 0, 0, 1], triangles: [0, 1, 2] });
  const stored = JSON.parse(JSON.stringify(result, (key, value) => (key === "dimension" ? undefined : value)));
  expect([isVolumeResult(result), RESULT_SCHEMA.safeParse(stored).success]).toEqual([false, true]);
});

test("a stray key beside tetrahedra is refused", async () => {
  await expect(analyze({ ...BOX, diffusion: 2 })).rejects.toThrow(/"diffusion" is no part.*coords, tetrahedra/);
});

test("a step's volume gets the fields of the last, and the verdict", async () => {
  const height = (mesh) => mesh.coords.filter((_, index) => index % 3 === 2);
  const fields = [{ name: "height", on: "vertices", components: 1, values: height(BOX) }];
  const result = await run(
    { ...BOX, fields },
    repairingBy(() => ({ mesh: boxMesh({ cells: 2, jitter: 0 }) })),
  );
  expect(result).toMatchObject({ verdict: "pass", warnings: [], original: { isGiven: true } });
  expect([...result.mesh.fields[0].values]).toEqual([...height(result.mesh)].map((z) => expect.closeTo(z, 12)));
});

test("a change of volume is a warning, except under a smoothing angle", async () => {
  expect((await repair(BOX, repairingBy(shrink))).warnings).toEqual([expect.stringContaining("changed the volume")]);
  expect((await repair(BOX, { ...repairingBy(shrink), smoothAngle: 20 })).warnings).toEqual([]);
});

test("what a plugin has only for triangles is refused by name, or left out if it is not needed", async () => {
  await expect(repair(BOX, repairingBy(undefined))).rejects.toThrow(/step "repair".*"runVolume"/);
  const plugins = [{ name: "mine", conditions: [{ id: "flat", description: "anything", margin: () => 1 }] }];
  await expect(analyze({ mesh: BOX, condition: "flat" }, { plugins })).rejects.toThrow(/"flat" has no test/);
  expect((await analyze(BOX, { plugins })).notes).toContainEqual(expect.stringMatching(/"flat".*left out/));
});
