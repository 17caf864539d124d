import { csvParse } from "d3-dsv";
import { analyze, analyzeAll, encodeMesh } from "monomesh";
import { expect, test } from "vitest";
import { BATCH_SCHEMA } from "../../src/result/schema.ts";
import { workspace } from "../support/cli.ts";

/** Of its four triangles, one is obtuse if the inner vertex is off the centre. */
const square = (y) => ({ coords: [0, 0, 2, 0, 2, 2, 0, 2, 1, y], triangles: [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4] });
const CORNER = { coords: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1], tetrahedra: [0, 1, 2, 3] };
const filesOf = (meshes) =>
  Object.fromEntries(
    Object.entries(meshes).flatMap(([path, mesh]) => encodeMesh(path, mesh).map(({ name, bytes }) => [name, bytes])),
  );

test("a folder gives the same rows in every kind of table, though a file is broken", async () => {
  const odd = "in/<img>|*a*.msh";
  const space = workspace({
    ...filesOf({ "in/m10.msh": square(1), "in/m9.node": square(0.5), "in/solid.vtu": CORNER, [odd]: square(1) }),
    "in/broken.MSH": "$MeshFormat\n2.2 0 8\n",
    "in/notes.csv": "a,b\n",
  });
  const reports = ["json", "csv", "md", "html"].flatMap((ending) => ["--report", `t.${ending}`]);
  const { status, stdout, stderr } = await space.monomesh("analyze", "in", ...reports);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: in\/broken\.MSH/m);
  expect(stdout).toMatch(/^FAIL: 1 of 5 meshes failed, and 1 could not be analyzed/);
  expect(stdout).toMatch(
    /in\/m9\.ele +FAIL .* 4 +1 +25% +12\.5% +-0\.6 +126\.9\n.*Left out.*notes\.csv.*analyze in\/m9/s,
  );

  const json = JSON.parse(space.read("t.json"));
  expect(BATCH_SCHEMA.safeParse(json).error).toBeUndefined();
  const expected = [
    [odd, "pass"],
    ["in/broken.MSH", "error"],
    ["in/m9.ele", "fail"],
    ["in/m10.msh", "pass"],
    ["in/solid.vtu", "pass"],
  ];
  expect(json.results.map(({ input, verdict = "error" }) => [input.file, verdict])).toEqual(expected);
  const rows = csvParse(space.read("t.csv"));
  expect(rows.map(({ file, verdict }) => [file, verdict])).toEqual(expected);
  expect(rows[2]).toMatchObject({ elementShare: "0.25", "violations-exact": "1", error: "" });
  expect(space.read("t.md")).toContain("| in/\\<img\\>\\|\\*a\\*.msh | PASS |");
  expect(space.read("t.html").match(/<th scope="row"|<img/g)).toEqual(expected.map(() => '<th scope="row"'));
});

test("--fail-over decides the status at its very limit, and leaves the verdict", async () => {
  const { monomesh } = workspace(filesOf({ "a.msh": square(1), "b.msh": square(0.5) }));
  const outcomes = await Promise.all([
    monomesh("analyze", "b.msh", "--fail-over", "25%"),
    monomesh("analyze", "a.msh", "b.msh", "--fail-over", "24.9%"),
    monomesh("analyze", "b.msh", "--fail-over", "25"),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual([0, 1, 2]);
  expect(outcomes[0].stdout).toMatch(/^FAIL.*25% of the elements may violate; no mesh is over that/s);
});

test("a table does not replace one of its inputs", async () => {
  const problem = JSON.stringify({ mesh: "a.msh" });
  const space = workspace({ ...filesOf({ "a.msh": square(1) }), "p.json": problem });
  expect(await space.monomesh("analyze", "a.msh", "p.json", "--report", "p.json")).toMatchObject({ status: 2 });
  expect(space.read("p.json")).toBe(problem);
});

test("each entry of the library's batch is that input's own result", async () => {
  const inputs = [square(0.5), { mesh: square(1), diffusion: 2 }, CORNER];
  const batch = await analyzeAll([...inputs, "missing.msh"], { failOver: 0.2 });
  const own = await Promise.all(inputs.map(async (input) => (await analyze(input)).toJSON()));
  const missing = { input: { file: "missing.msh" }, error: { code: "file-access", message: expect.any(String) } };
  expect(batch).toEqual({
    formatVersion: 1,
    verdict: "fail",
    results: [...own, missing],
    failOver: { share: 0.2, exceeded: 1 },
  });
  await expect(analyzeAll([])).rejects.toThrow(/at least one/);
  await expect(analyzeAll(inputs, { failOver: 5 })).rejects.toThrow(/from 0 to 1/);
});
