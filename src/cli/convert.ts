import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import { CELL_WORDS, dimensionOf, elementCount, vertexCount } from "../mesh/mesh.ts";
import { createHost } from "../pipeline/host.ts";
import { meshOf } from "../pipeline/input/given-mesh.ts";
import { contentOf } from "../pipeline/input/open.ts";
import { meshFiles, saveFiles } from "../pipeline/output.ts";
import type { ConvertFlags } from "./flags.ts";
import { GuardedFiles } from "./guarded-files.ts";
import { planOutputs } from "./outputs.ts";
import { loadPlugins } from "./plugins.ts";
import { printable, printWarning } from "./terminal/terminal.ts";

/** Reads a mesh, checks it and writes it, unchanged unless its nodes are to be merged. */
export async function convert(flags: ConvertFlags): Promise<void> {
  const { input, output, format, plugin, quiet, "merge-nodes": mergeNodes } = flags;
  const plain = createHost(BUNDLED_PLUGINS, {
    plugins: await loadPlugins(plugin),
    mergeNodes,
    onWarning: printWarning,
  });
  const work = { makesMesh: true, solves: false };
  const outputs = await planOutputs({ input, out: [output], format }, work, plain.registry);
  const files = new GuardedFiles(outputs, plain.registry.readers);
  const host = { ...plain, files: files.access };
  const mesh = meshOf(host, await contentOf(host, await host.files.read(input)));
  const names = (await saveFiles(host, meshFiles(host, mesh, output, format))).join(", ");
  const size = `${elementCount(mesh)} ${CELL_WORDS[dimensionOf(mesh)].cells}, ${vertexCount(mesh)} vertices`;
  if (!quiet) process.stdout.write(printable([...host.notes, `Wrote ${names}: ${size}.\n`].join("\n")));
}
