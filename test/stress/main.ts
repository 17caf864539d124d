// npm run stress [FIRST_SEED [LAST_SEED]]: meshes seeded random problems. With one seed, prints its problem instead.

import { stringify } from "yaml";
import { randomProblem } from "./random-problem.ts";
import { checkResult, runSeeded } from "./trial.ts";

const TIME_LIMIT = 300;
const REQUIRED_RATE = 0.99;

const [first = 1, last = 300] = process.argv.slice(2).map(Number);
if (process.argv.length === 3) {
  console.log(stringify(randomProblem(first), { collectionStyle: "flow" }));
  process.exit();
}

const counts = { zero: 0, impossible: 0, short: 0, wrong: 0 };
for (let seed = first; seed <= last; seed++) {
  const problem = randomProblem(seed);
  const start = performance.now();
  try {
    const result = await runSeeded(problem, seed, TIME_LIMIT);
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    const ending = checkResult(problem, result);
    counts[ending]++;
    const left = result.repair?.obstacles.map(({ cause, elements }) => `${cause} ${elements}`) ?? [];
    console.log([seed, ending, `${result.mesh.elements} of ${problem.elements}`, `${seconds} s`, ...left].join("\t"));
  } catch (error) {
    counts.wrong++;
    console.log(`${seed}\twrong\t${error}`);
  }
}
const rate = counts.zero / (counts.zero + counts.short + counts.wrong);
console.log(counts, `${(100 * rate).toFixed(1)}% of the problems that may have a solution reach zero`);
process.exitCode = counts.wrong === 0 && rate >= REQUIRED_RATE ? 0 : 1;
