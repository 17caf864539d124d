import { BUNDLED_PLUGINS } from "../../plugins/index.ts";
import { readContent } from "../../src/io/formats.ts";
import { nameFeatures } from "../../src/pipeline/layers/features.ts";
import { outlineOf } from "../../src/pipeline/layers/outline.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { expectValidMesh } from "./meshes.ts";

export const READERS = BUNDLED_PLUGINS.flatMap((plugin) => plugin.readers ?? []);

/** The outline of a file that holds one, or a layer. */
export function outlineIn(content, warn = () => {}) {
  if (content.kind === "outline") return content.outline;
  const layers = [{ ...content.layers[0], file: "input" }];
  return outlineOf(layers, nameFeatures({ warn }, layers)).outline;
}

/** Reads text or bytes as the file "input", among `others` by name. An outline is triangulated. */
export async function readAsMesh(content: string | Uint8Array, others: Record<string, string> = {}) {
  const fileOf = (name, data) => ({ name, bytes: typeof data === "string" ? Buffer.from(data) : data });
  const access: Parameters<typeof readContent>[2] = {
    exists: async (name) => name in others,
    read: async (name) => fileOf(name, others[name]),
    resolve: (_from, name) => name,
    write: () => Promise.reject(new Error("nothing is written here")),
  };
  const result = await readContent(fileOf("input", content), READERS, access);
  const warnings = [...result.warnings];
  const warn = (text) => warnings.push(text);
  const mesh = result.kind === "mesh" ? result.mesh : triangulateOutline(outlineIn(result, warn), warn);
  expectValidMesh(mesh);
  return { mesh, warnings, format: result.format };
}

/** The same text as other editors save it. */
export function savedOtherwise(text: string): Uint8Array[] {
  return [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "utf16le").swap16(),
    Buffer.from(text.replaceAll("\n", "\r\n")),
    Buffer.from(text.replaceAll("\n", "\r")),
    Buffer.from(`\n${text.replaceAll(" ", " \t").trimEnd()}`),
  ];
}
