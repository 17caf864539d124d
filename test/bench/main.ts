// npm run bench [PART...]: monomesh against BAMG, Gmsh and FreeFEM. Run it on a machine with nothing else to do.

import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parse, stringify } from "yaml";
import { fixture, type Measurement, measure, median, monomesh, printTable, writeInput } from "./measure.ts";
import { bamg, freefemSolve, gmshQuality, PEER_PROBLEMS } from "./peers.ts";

const RUNS = 5;
const MILLION_UNKNOWNS = 577;
const MILLION_CELLS_SIZE = 0.0166;

const keysOf = (name: string) => parse(readFileSync(fixture(name), "utf8"));
const problemFile = (name: string, keys: object) => writeInput(`${name}.yaml`, stringify(keys));
const resultOf = (...args: string[]) => JSON.parse(measure(monomesh(...args, "--json"), [0, 1]).stdout);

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
function duel(work: string, ours: string[], theirs: string[], phases: string, statuses = [0]): string[] {
  const pairs = Array.from({ length: RUNS }, () => [measure(ours, statuses), measure(theirs)]);
  const ratio = median(pairs.map(([own, peer]) => own.seconds / peer.seconds));
  return [work, summary(pairs.map(([own]) => own)), summary(pairs.map(([, peer]) => peer)), ratio.toFixed(2), phases];
}

function speed(): void {
  const [constant, varying] = [fixture("example-5.1"), fixture("example-5.2")];
  const { elements: _, ...example } = keysOf("example-5.1");
  const grid = problemFile("grid", { ...example, mesh: { grid: "mesh45", cells: MILLION_UNKNOWNS } });
  measure(monomesh("generate", constant, "--elements", "1000000", "--out", "million.msh", "--format", "gmsh2"));
  const million = problemFile("million", { mesh: "million.msh", diffusion: example.diffusion });
  // As many edges as the grid has.
  measure(monomesh("generate", constant, "--elements", `${2 * MILLION_UNKNOWNS ** 2}`, "--out", "stretched.msh"));
  const stretched = problemFile("stretched", { ...example, mesh: "stretched.msh" });
  const generate = monomesh("generate", varying, "--elements", "200000", "--out", "ours.msh");
  const generatePhases = describePhases(phasesOf("generate", varying, { elements: 200_000 }, "ours.msh"));
  const verify = (work: string, problem: string) =>
    duel(
      work,
      monomesh("verify", problem),
      freefemSolve(MILLION_UNKNOWNS),
      describePhases(phasesOf("verify", problem, {})),
    );
  printTable(
    `Whole processes, median of ${RUNS} alternating runs`,
    ["work", "monomesh", "peer", "ratio", "our seconds by phase"],
    [
      duel("generate", generate, bamg("example-5.2", [20_000, 200_000]), generatePhases),
      duel(
        "analyze",
        monomesh("analyze", million),
        gmshQuality("million.msh"),
        describePhases(phasesOf("analyze", million, {})),
      ),
      verify("verify, grid", grid),
      verify("verify, generated mesh", stretched),
    ],
  );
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

function quality(): void {
  const rows = (Object.keys(PEER_PROBLEMS) as (keyof typeof PEER_PROBLEMS)[]).map((name) => {
    const ours = resultOf("generate", fixture(name), "--out", "ours.msh");
    measure(bamg(name, Array(10).fill(ours.mesh.elements), true));
    const { let: names, diffusion } = keysOf(name);
    const theirs = resultOf("analyze", problemFile("theirs", { let: names, diffusion, mesh: "bamg.msh" }));
    const cells = ({ mesh, analysis }) => [
      mesh.elements,
      `${((100 * analysis.violations) / mesh.elements).toFixed(2)}%`,
    ];
    return [name, ...cells(theirs), ...cells(ours)];
  });
  const heading = ["problem", "BAMG's elements", "violating", "our elements", "violating"];
  printTable("Elements that violate `exact`, after ten passes of BAMG", heading, rows);
}

function volumes(): void {
  const box = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Volume(1) = {1};';
  writeInput("cube.geo", `${box} Mesh.MeshSizeMin = ${MILLION_CELLS_SIZE}; Mesh.MeshSizeMax = Mesh.MeshSizeMin;\n`);
  measure(["gmsh", "-3", "cube.geo", "-o", "cube.msh"]);
  const diffusion = { k1: 1, k2: 100, direction: [0.5, -0.3, 0.8] };
  const problem = problemFile("cube", { mesh: "cube.msh", diffusion, boundary: "x * y + z" });
  const works = [["analyze"], ["analyze", "--scheme", "wg"], ["verify"]];
  const rows = works.map((work) => [work.join(" "), summary([measure(monomesh(...work, problem), [1])])]);
  printTable("A million tetrahedra; single runs", ["command", "whole process"], rows);
}

const PARTS = { speed, "start-up": startUp, scaling, volumes, quality };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = wanted.find((part) => !Object.hasOwn(PARTS, part));
if (unknown !== undefined) throw new Error(`unknown part "${unknown}"; the parts are ${Object.keys(PARTS).join(", ")}`);
console.log(`${cpus()[0].model}, Node ${process.versions.node}`);
for (const part of wanted) PARTS[part]();
