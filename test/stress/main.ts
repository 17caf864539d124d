// npm run stress [plane | sparse | volumes] [FIRST_SEED [LAST_SEED]]: meshes seeded random problems, by default of all kinds.
// With one seed, prints its plane problem instead.

import { stringify } from "yaml";
import { randomProblem } from "./random-problem.ts";
import { randomVolume } from "./random-volume.ts";
import { measureSparseInputs } from "./sparse-input.ts";
import { checkResult, runSeeded } from "./trial.ts";
import { tryVolume } from "./volume-trial.ts";

const TIME_LIMIT = 300;

async function planeTrial(seed) {
  const problem = randomProblem(seed);
  const result = await runSeeded(problem, seed, TIME_LIMIT);
  return { result, ending: checkResult(problem, result), asked: problem.elements };
}

async function volumeTrial(seed) {
  const problem = randomVolume(seed);
  return { ...(await tryVolume(problem, { timeLimit: TIME_LIMIT })), asked: problem.mesh.tetrahedra.length / 4 };
}

const KINDS = {
  plane: { trial: planeTrial, seeds: 360, requiredRate: 0.99 },
  volumes: { trial: volumeTrial, seeds: 100, requiredRate: 0.95 },
};

async function passes({ trial, seeds, requiredRate }, first = 1, last = seeds) {
  const counts = { zero: 0, impossible: 0, short: 0, wrong: 0 };
  const growths: number[] = [];
  for (let seed = first; seed <= last; seed++) {
    const start = performance.now();
    try {
      const { result, ending, asked } = await trial(seed);
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      counts[ending]++;
      growths.push(result.mesh.elements / asked);
      const left = result.repair?.obstacles.map(({ cause, elements }) => `${cause} ${elements}`) ?? [];
      console.log([seed, ending, `${result.mesh.elements} of ${asked}`, `${seconds} s`, ...left].join("\t"));
    } catch (error) {
      counts.wrong++;
      console.log(`${seed}\twrong\t${error}`);
    }
  }
  const rate = counts.zero / (counts.zero + counts.short + counts.wrong);
  const growthAt = (share) => growths.sort((a, b) => a - b)[Math.ceil(share * growths.length) - 1]?.toFixed(2);
  console.log(counts, `${(100 * rate).toFixed(1)}% of the problems that may have a solution reach zero`);
  console.log(`elements made over elements asked: median ${growthAt(0.5)}, 95th percentile ${growthAt(0.95)}`);
  return counts.wrong === 0 && rate >= requiredRate;
}

const MEASUREMENTS = {
  plane: (...seeds) => passes(KINDS.plane, ...seeds),
  sparse: measureSparseInputs,
  volumes: (...seeds) => passes(KINDS.volumes, ...seeds),
};

const words = process.argv.slice(2);
const named = words.filter((word) => word in MEASUREMENTS);
const seeds = words.filter((word) => !(word in MEASUREMENTS)).map(Number);
if (seeds.length === 1) console.log(stringify(randomProblem(seeds[0]), { collectionStyle: "flow" }));
else {
  for (const kind of named.length > 0 ? named : Object.keys(MEASUREMENTS)) {
    if (!(await MEASUREMENTS[kind](...seeds))) process.exitCode = 1;
  }
}
