import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeMesh, generate, verify } from "monomesh";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder.ts";
import { runTool } from "./tools.ts";

const diffusionForm = "xx * dx(u) * dx(v) + xy * (dx(u) * dy(v) + dy(u) * dx(v)) + yy * dy(u) * dy(v)";
const report = 'cout << "range " << u[].min << " " << u[].max << endl;';

const HEAT_STEP = {
  problem: {
    domain: {
      rectangle: [0, 0, 1, 1],
      holes: [
        [
          [0.4, 0.4],
          [0.6, 0.4],
          [0.6, 0.6],
          [0.4, 0.6],
        ],
      ],
    },
    diffusion: { k1: 100, k2: 1, angle: "30 * deg" },
    time: { step: 1.4e-5, steps: 20, initial: "if(hypot(x - 0.2, y - 0.2) < 0.1, 1, 0)" },
    boundary: 0,
  },
  script: `real xx = 75.25, xy = 99 * sqrt(3.) / 4, yy = 25.75, dt = 1.4e-5;
    int[int] sides = labels(Th);
    u = hypot(x - 0.2, y - 0.2) < 0.1;
    for (int step = 0; step < 20; step++) {
      Vh old = u;
      solve heat(u, v) = int2d(Th)(u * v / dt + ${diffusionForm}) - int2d(Th)(old * v / dt) + on(sides, u = 0);
      ${report}
    }`,
};

// The left side is also in the group "outer", so the writer gives it the number 9.
const TRACER = {
  problem: {
    domain: { rectangle: [0, 0, 400, 150] },
    velocity: { vx: 0.5, vy: "0.15 * sin(x / 60)" },
    diffusion: { longitudinal: 5, transverse: 0.5, molecular: 1e-4 },
    boundary: { left: "if(abs(y - 50) < 10, 1, 0)", default: { flux: 0 } },
  },
  script: `func vy = 0.15 * sin(x / 60);
    func speed = hypot(0.5, vy);
    func xx = 0.5 * speed + 1e-4 + 4.5 * 0.25 / speed;
    func xy = 4.5 * 0.5 * vy / speed;
    func yy = 0.5 * speed + 1e-4 + 4.5 * vy * vy / speed;
    solve tracer(u, v) = int2d(Th)(${diffusionForm} + (0.5 * dx(u) + vy * dy(u)) * v) + on(9, u = abs(y - 50) < 10);
    ${report}`,
};

/** The lowest and highest value of FreeFEM's P1 solution after each solve. */
function rangesInFreeFem(mesh, script) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.msh"), encodeMesh("in.msh", mesh, { format: "freefem" })[0].bytes);
  const start = 'cout.precision(17); mesh Th = readmesh("in.msh"); fespace Vh(Th, P1); Vh u, v;';
  writeFileSync(join(folder, "script.edp"), `${start}\n${script}\n`);
  const output = runTool("FreeFem++-nw", ["-v", "0", "script.edp"], folder);
  return [...output.matchAll(/^range (.*)$/gm)].map((match) => match[1].split(" ").map(Number));
}

test.each([
  ["short heat steps", HEAT_STEP],
  ["a tracer", TRACER],
])("FreeFEM leaves the bounds of %s on a plain mesh, and keeps them on ours", async (_name, { problem, script }) => {
  const { domain, ...equation } = problem;
  const excessOn = async (mesh) => {
    const ranges = rangesInFreeFem(mesh, script);
    const { nodes } = (await verify({ ...equation, mesh, scheme: "p1" })).verification;
    expect(ranges.at(-1)).toEqual([expect.closeTo(nodes.min, 6), expect.closeTo(nodes.max, 6)]);
    return Math.max(...ranges.flatMap(([min, max]) => [-min, max - 1]));
  };
  expect(await excessOn((await generate({ domain, elements: 500 })).mesh)).toBeGreaterThan(0.01);
  expect(await excessOn((await generate({ ...problem, scheme: "p1", elements: 500 })).mesh)).toBeLessThan(1e-12);
});
