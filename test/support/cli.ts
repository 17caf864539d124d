import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject, onTestFinished } from "vitest";

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

function outcomeOf(child: ChildProcess): Promise<Outcome> {
  const outcome: Outcome = { status: null, stdout: "", stderr: "" };
  child.stdout?.setEncoding("utf8").on("data", (text) => (outcome.stdout += text));
  child.stderr?.setEncoding("utf8").on("data", (text) => (outcome.stderr += text));
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ ...outcome, status }));
  });
}

/** A scratch folder with the given files, in which the built package runs as if installed. It goes with the test. */
export function workspace(files: Record<string, string | Uint8Array> = {}) {
  const built = inject("builtPackage");
  const folder = mkdtempSync(join(built, "work-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const node = (...args: string[]) => {
    const child = spawn(process.execPath, args, { cwd: folder });
    onTestFinished(() => void child.kill("SIGKILL"));
    return outcomeOf(child);
  };
  const main = join(built, "dist/src/cli/main.js");
  return {
    folder,
    main,
    write,
    node,
    monomesh: (...args: string[]) => node(main, ...args),
    read: (name: string) => readFileSync(join(folder, name), "utf8"),
    list: () => readdirSync(folder).sort(),
  };
}
