// npm run bench [PART...]: monomesh against BAMG, Gmsh, FreeFEM and Mmg3d. Run it on a machine with nothing else to do.

import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parse, stringify } from "yaml";
import { fixture, type Measurement, measure, median, monomesh, printTable, writeInput } from "./measure.ts";
import { bamg, freefemSolve, gmshCube, gmshQuality, mmg3d, PEER_PROBLEMS } from "./peers.ts";

const RUNS = Number(process.env.RUNS ?? 3);
const MILLION_UNKNOWNS = 577;
/** The sizes at which Gmsh cuts the unit cube into about so many tetrahedra. */
const CUBE_SIZES = { 5000: 0.1, 50000: 0.0455, 500000: 0.021, 1000000: 0.0166 };
/** No boundary data is declared, so that every edge counts in both meshes. */
const TRANSPORT = { velocity: { vx: 500, vy: 500 }, time: { step: 5e-6 }, elements: 500, boundary: undefined };
const BEDDING = { k1: 1, k2: 10, direction: [0.5, -0.3, 0.8] };

const keysOf = (name: string) => parse(readFileSync(fixture(name), "utf8"));
const problemFile = (name: string, keys: object) => writeInput(`${name}.yaml`, stringify(keys));
const resultOf = (...args: string[]) => JSON.parse(measure(monomesh(...args, "--json"), [0, 1]).stdout);

const cubeProblem = (cells: keyof typeof CUBE_SIZES, keys = {}) =>
  problemFile(`cube-${cells}`, { mesh: gmshCube(CUBE_SIZES[cells]), diffusion: BEDDING, ...keys });

/** Mmg3d on the cube of 50,000 cells, with its size corrected until it makes as many as it was given. */
function mmgAtEqualCount(): string[] {
  const mesh = gmshCube(CUBE_SIZES[50000], "mesh");
  const countOf = (file: string) => resultOf("analyze", file).mesh.elements;
  const given = countOf(mesh);
  let size = 0.066;
  for (let pass = 0; pass < 4; pass++) {
    measure(mmg3d(mesh, BEDDING, size));
    const excess = countOf("mmg.mesh") / given;
    if (Math.abs(excess - 1) < 0.04) break;
    size *= Math.cbrt(excess);
  }
  return mmg3d(mesh, BEDDING, size);
}

function summary(runs: Measurement[]): string {
  const seconds = median(runs.map((run) => run.seconds));
  return `${seconds.toFixed(2)} s, ${Math.round(Math.max(...runs.map((run) => run.mebibytes)))} MiB`;
}

function phasesOf(command: string, problem: string, overrides: object, ...output: string[]) {
  const script = resolve("test/bench/phases.js");
  const run = measure([process.execPath, script, command, problem, JSON.stringify({ overrides }), ...output]);
  return { ...run, ...(JSON.parse(run.stdout) as { elements: number; seconds: Record<string, number> }) };
}

function describePhases({ seconds }: ReturnType<typeof phasesOf>): string {
  return Object.entries(seconds)
    .map(([phase, time]) => `${phase} ${time.toFixed(2)}`)
    .join(", ");
}

/** Alternates the two commands, so that a drift in the machine's speed touches both. */
function duel(
  work: string,
  ours: string[],
  theirs: string[],
  phases: Parameters<typeof phasesOf>,
  statuses = [0],
): string[] {
  const pairs = Array.from({ length: RUNS }, () => [measure(ours, statuses), measure(theirs)]);
  const ratio = median(pairs.map(([own, peer]) => own.seconds / peer.seconds));
  return [
    work,
    summary(pairs.map(([own]) => own)),
    summary(pairs.map(([, peer]) => peer)),
    ratio.toFixed(2),
    describePhases(phasesOf(...phases)),
  ];
}

function speed(): void {
  const [constant, varying] = [fixture("example-5.1"), fixture("example-5.2")];
  const { elements: _, ...example } = keysOf("example-5.1");
  const grid = problemFile("grid", { ...example, mesh: { grid: "mesh45", cells: MILLION_UNKNOWNS } });
  measure(monomesh("generate", constant, "--elements", "1000000", "--out", "million.msh", "--format", "gmsh2"));
  const million = problemFile("million", { mesh: "million.msh", diffusion: example.diffusion });
  const generate = monomesh("generate", varying, "--elements", "200000", "--out", "ours.msh");
  const [large, medium] = [cubeProblem(1000000), cubeProblem(50000)];
  printTable(
    `Whole processes, median of ${RUNS} alternating runs`,
    ["work", "monomesh", "peer", "ratio", "our seconds by phase"],
    [
      duel("generate", generate, bamg("example-5.2", [20_000, 200_000]), [
        "generate",
        varying,
        { elements: 200_000 },
        "ours.msh",
      ]),
      duel("analyze triangles", monomesh("analyze", million), gmshQuality("million.msh"), ["analyze", million, {}]),
      duel("verify", monomesh("verify", grid), freefemSolve(MILLION_UNKNOWNS), ["verify", grid, {}]),
      duel(
        "analyze tetrahedra",
        monomesh("analyze", large),
        gmshQuality(gmshCube(CUBE_SIZES[1000000])),
        ["analyze", large, {}],
        [1],
      ),
      duel("repair tetrahedra", monomesh("repair", medium, "--out", "ours.msh"), mmgAtEqualCount(), [
        "repair",
        medium,
        {},
        "ours.msh",
      ]),
    ],
  );
}

function hardProblems(): void {
  const names = ["example-5.2", "hole-turning", "needle-corners"];
  const generate = (name: string) =>
    measure(monomesh("generate", fixture(name), "--elements", "200000", "--out", "ours.msh"));
  const rounds = Array.from({ length: Math.min(RUNS, 3) }, () => names.map(generate));
  const rows = names.map((name, at) => [
    name,
    summary(rounds.map((round) => round[at])),
    median(rounds.map((round) => round[at].seconds / round[0].seconds)).toFixed(2),
  ]);
  printTable("Generating 200,000 elements", ["problem", "median", "ratio"], rows);
}

function startUp(): void {
  const commands = {
    "Node alone": [process.execPath, "--eval", ""],
    "--help": monomesh("--help"),
    "run, 2,000 elements": monomesh("run", fixture("example-5.1")),
  };
  const rows = Object.entries(commands).map(([name, command]) => [
    name,
    summary(Array.from({ length: RUNS }, () => measure(command))),
  ]);
  printTable("Small jobs", ["command", "median"], rows);
}

function scaling(): void {
  const problem = fixture("example-5.2");
  const rows = [200_000, 2_000_000].map((elements) => {
    const made = phasesOf("generate", problem, { elements }, "large.msh");
    const read = phasesOf("analyze", problem, { mesh: "large.msh" });
    const whole = measure(monomesh("run", problem, "--elements", `${elements}`));
    const times = [made.seconds.mesh, made.seconds.analyze, read.seconds.read, made.seconds.write];
    const bytes = [made, read].map(({ mebibytes }) => Math.round((mebibytes * 2 ** 20) / made.elements));
    return [
      made.elements,
      ...times.map((time) => ((1e6 * time) / made.elements).toFixed(2)),
      ...bytes,
      summary([whole]),
    ];
  });
  const perElement = ["generate, µs", "analyze, µs", "read, µs", "write, µs", "generate, bytes", "analyze, bytes"];
  printTable("Example 5.2, per element; single runs", ["elements", ...perElement, "whole `run`"], rows);
}

const cells = ({ mesh, analysis }) => [mesh.elements, `${((100 * analysis.violations) / mesh.elements).toFixed(2)}%`];

function againstBamg(name: keyof typeof PEER_PROBLEMS, terms?: object) {
  const keys = { ...keysOf(name), ...terms };
  const ours = resultOf("generate", problemFile("ours", keys), "--out", "ours.msh");
  measure(bamg(name, Array(10).fill(ours.mesh.elements), true));
  const { domain: _, elements: __, boundary: ___, ...equation } = keys;
  const theirs = resultOf("analyze", problemFile("theirs", { ...equation, mesh: "bamg.msh" }));
  return [`${name}${terms ? " with flow and a time step" : ""}, BAMG`, ...cells(theirs), ...cells(ours)];
}

function quality(): void {
  const rows = (Object.keys(PEER_PROBLEMS) as (keyof typeof PEER_PROBLEMS)[]).map((name) => againstBamg(name));
  rows.push(againstBamg("hole", TRANSPORT));
  const medium = cubeProblem(50000);
  measure(mmgAtEqualCount());
  const theirs = resultOf("analyze", problemFile("theirs", { mesh: "mmg.mesh", diffusion: BEDDING }));
  const ours = resultOf("repair", medium, "--out", "ours.msh");
  rows.push(
    ["cube, Gmsh", ...cells(resultOf("analyze", medium)), ...cells(ours)],
    ["cube, Mmg3d", ...cells(theirs), ...cells(ours)],
  );
  printTable("Violating elements", ["problem", "peer's elements", "violating", "our elements", "violating"], rows);
}

function volumes(): void {
  const repairs = ([5000, 50000, 500000] as const).map((cells) => {
    const run = measure(monomesh("repair", cubeProblem(cells), "--out", "ours.msh", "--json"), [0, 1]);
    const { repair, analysis } = JSON.parse(run.stdout);
    const given = repair.before.elements;
    return [given, summary([run]), ((1e6 * run.seconds) / given).toFixed(0), analysis.violations];
  });
  printTable("Repair of a cube; single runs", ["cells", "whole process", "µs a cell", "violations"], repairs);
  const problem = cubeProblem(1000000, { boundary: "x * y + z" });
  const works = [["analyze", "--scheme", "wg"], ["verify"]];
  const rows = works.map((work) => [work.join(" "), summary([measure(monomesh(...work, problem), [1])])]);
  printTable("A million tetrahedra; single runs", ["command", "whole process"], rows);
}

const PARTS = { speed, hard: hardProblems, "start-up": startUp, scaling, volumes, quality };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((part) => !Object.hasOwn(PARTS, part));
if (unknown !== undefined) throw new Error(`unknown part "${unknown}"; the parts are ${Object.keys(PARTS).join(", ")}`);
console.log(`${cpus()[0].model}, Node ${process.versions.node}`);
for (const part of wanted) PARTS[part]();
