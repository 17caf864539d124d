import { expect, test } from "vitest";
import { workspace } from "../support/cli.ts";

const SQUARE = "domain:\n  rectangle: [0, 0, 1, 1]\nelements: 50\n";

test.each([
  [
    "an indefinite tensor",
    `${SQUARE}diffusion: { xx: 1, xy: 2 * x, yy: 1 }`,
    "",
    /line 4.*positive definite.*\(0?\.?\d/,
  ],
  ["a tensor that is not finite", `${SQUARE}diffusion: 1 + sqrt(x - 0.5)`, "", /p\.yaml, line 4.*\(0?\.?\d/],
  ["a self-crossing outline", "domain:\n  polygon: [[0, 0], [2, 2], [2, 0], [0, 2]]", "", /p\.yaml.*crosses.*\(1, 1\)/],
  ["an unknown key", `${SQUARE}difusion: 1`, "", /p\.yaml, line 4, column 1: .*"diffusion"/],
  ["an unknown name", `${SQUARE}source: 1 + gama`, "", /line 4, column 13: .*gama/],
  ["an unknown function", `${SQUARE}source: sinn(x)`, "", /line 4, column 9: .*"sin"/],
  ["an unknown condition", `${SQUARE}condition: genral`, "", /line 4.*Did you mean "general"/],
  ["a missing mesh file", "mesh: gone.msh", "", /p\.yaml, line 1.*gone\.msh.*no such file/],
  ["no Dirichlet boundary", `${SQUARE}boundary: { default: { flux: 0 } }`, "", /p\.yaml.*no Dirichlet boundary/],
  ["an unknown flag", SQUARE, "--elemnts 5", /unknown flag --elemnts\. Did you mean --elements\?/],
  ["a flag that is no number", SQUARE, "--time-limit soon", /--time-limit needs a number, not "soon"/],
  // The problem is faulty too, which shows that the outputs are looked at first.
  ["an unknown mesh ending", "nonsense", "--out m.stl", /m\.stl: no mesh format/],
  ["an unknown report ending", "nonsense", "--report r.doc", /r\.doc: no kind of report/],
  ["a missing folder", "nonsense", "--out gone/m.msh", /folder does not exist/],
])("%s", async (_, problem, flags, message) => {
  const space = workspace({ "p.yaml": problem });
  const { status, stdout, stderr } = await space.monomesh("run", "p.yaml", "--json", ...(flags.match(/\S+/g) ?? []));
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(space.list()).toEqual(["p.yaml"]);
});

test.each([
  ["", /Name a command/],
  ["run gone.yaml", /gone\.yaml: cannot read it: there is no such file/],
  ["analyze p.json", /no mesh to work on/],
  ["run p.json --report p.json", /p\.json: this input would be overwritten/],
  ["analyze part.stl", /neither a problem file nor in a format/],
])("monomesh %s", async (command, message) => {
  const space = workspace({ "p.json": '{ "domain": { "rectangle": [0, 0, 1, 1] } }', "part.stl": "solid part\n" });
  const outcome = await space.monomesh(...(command.match(/\S+/g) ?? []));
  expect(outcome).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
