import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Where the benchmark's files go. */
export const FOLDER = mkdtempSync(join(tmpdir(), "monomesh-bench-"));
process.on("exit", () => rmSync(FOLDER, { recursive: true }));

const MAIN = resolve(JSON.parse(readFileSync("package.json", "utf8")).bin.monomesh);

export interface Measurement {
  seconds: number;
  mebibytes: number;
  stdout: string;
}

export function writeInput(name: string, text: string): string {
  writeFileSync(join(FOLDER, name), text);
  return name;
}

export function fixture(name: string): string {
  return resolve(`fixtures/problems/${name}.yaml`);
}

export function monomesh(...args: string[]): string[] {
  return [process.execPath, MAIN, ...args];
}

/** The wall time and peak memory of a whole process. Throws unless it ends with one of `statuses`. */
export function measure(command: string[], statuses = [0]): Measurement {
  const start = performance.now();
  const { error, status, stdout, stderr } = spawnSync("/usr/bin/time", ["-f", "%M", ...command], {
    cwd: FOLDER,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error) throw new Error(`the benchmark needs GNU time: ${error.message}`);
  if (!statuses.includes(status ?? -1))
    throw new Error(`${command.join(" ")} ended with ${status}:\n${stdout}${stderr}`);
  return { seconds, mebibytes: Number(stderr.trim().split("\n").at(-1)) / 1024, stdout };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function printTable(title: string, heading: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]) => `| ${cells.join(" | ")} |`;
  console.log([`\n${title}\n`, line(heading), `|${"---|".repeat(heading.length)}`, ...rows.map(line)].join("\n"));
}
