import { spawnSync } from "node:child_process";

/** Runs an outside tool in `folder` and returns its standard output. Throws if it is missing or fails. */
export function runTool(command: string, args: readonly string[], folder: string): string {
  const result = spawnSync(command, args, { cwd: folder, encoding: "utf8", timeout: 150_000, maxBuffer: 1 << 28 });
  if (result.error) throw new Error(`the peer tests need ${command}, which did not run: ${result.error.message}`);
  if (result.status !== 0) {
    throw new Error(`${command} ended with ${result.status ?? result.signal}:\n${result.stdout}${result.stderr}`);
  }
  return result.stdout;
}

/** The Python that has meshio and FEniCSx: the system's, unless the variable PYTHON names another. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";

export function runPython(script: string, folder: string): string {
  return runTool(PYTHON, ["-c", script], folder);
}
