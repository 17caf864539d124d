import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { AnyMesh } from "../mesh/mesh.ts";
import type { Host } from "../pipeline/host.ts";

/** The default would take much of an address space that `ulimit -v` has cut down. */
const CODE_MEBIBYTES = 16;

export function withSecondThread(host: Host): Host {
  return availableParallelism() > 1 ? { ...host, checkAside } : host;
}

function checkAside(mesh: AnyMesh): Promise<string[] | undefined> {
  return new Promise((resolve: (warnings: string[]) => void, reject: (reason: unknown) => void): void => {
    const worker = new Worker(createRequire(import.meta.url).resolve("#check-worker"), {
      workerData: { ...mesh, fields: undefined },
      resourceLimits: { codeRangeSizeMb: CODE_MEBIBYTES },
    });
    worker.once("message", resolve).once("error", reject).once("exit", reject);
  }).catch((): undefined => undefined);
}
