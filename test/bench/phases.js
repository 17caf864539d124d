// node phases.js COMMAND PROBLEM OPTIONS_JSON [OUTPUT]: prints the seconds that the built library spends in each phase.

const [command, problem, options, output] = process.argv.slice(2);
const seconds = {};
let [phase, since] = ["start", 0];

function enter(next) {
  const now = performance.now();
  seconds[phase] = (seconds[phase] ?? 0) + (now - since) / 1000;
  [phase, since] = [next, now];
}

const library = await import("monomesh");
enter("read");
const onProgress = (progress) =>
  enter(["generate", "adapt", "repair"].includes(progress.phase) ? "mesh" : progress.phase);
const { mesh } = await library[command](problem, { ...JSON.parse(options), onProgress });
if (output !== undefined) {
  enter("write");
  await library.writeMesh(output, mesh);
}
enter("end");
console.log(JSON.stringify({ elements: mesh.elements, seconds }));
