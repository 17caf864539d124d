import { parse } from "yaml";
import { MonomeshError } from "../base/errors.ts";
import { encodeText } from "../io/bytes/text.ts";
import { endingOf } from "../io/file-access.ts";
import { nodeFiles } from "../io/node-files.ts";
import { DEFAULT_PROBLEM } from "./flags.ts";
import { printable } from "./terminal/terminal.ts";

const TEMPLATE = `# A monomesh problem: -div(A grad u) = f. Edit it, then mesh it with "monomesh run".

# Named numbers and formulas in x and y. "--set ratio=1000" changes one for a run.
let:
  ratio: 100

# Instead of a rectangle: "polygon: [[x, y], ...]", or "file:" with a GeoJSON or .poly outline.
domain:
  rectangle: [0, 0, 2, 1] # x0, y0, x1, y1; its sides are left, right, bottom and top
  holes: # named hole-1, hole-2, ...
    - [[0.9, 0.4], [1.1, 0.4], [1.1, 0.6], [0.9, 0.6]]

# To repair a mesh of your own, name it in place of "domain" and "elements":
# mesh: mine.msh

# The tensor A: k1 along the angle, k2 across it. Or { xx, xy, yy }, or one formula if it is isotropic.
diffusion:
  k1: ratio
  k2: 1
  angle: 30 * deg # any value may be a formula, such as 0.5 * sin(pi * x)

# The source f.
source: 0

# By boundary name: a value of u, or { flux: inflow }.
boundary:
  hole-1: 1
  default: 0

# Your solver's discretisation: wg (weak Galerkin) or p1 (linear finite elements).
scheme: wg

# About how many triangles to generate.
elements: 2000
`;

/** Writes a problem file that runs. JSON has no comments, so a .json file gets the values alone. */
export async function init(file: string): Promise<void> {
  if (await nodeFiles.exists(file)) {
    throw new MonomeshError("file-access", 'it exists already; name another with "monomesh init FILE"', { file });
  }
  const text = endingOf(file) === ".json" ? `${JSON.stringify(parse(TEMPLATE), null, 2)}\n` : TEMPLATE;
  await nodeFiles.write([{ name: file, chunks: [encodeText(text)] }]);
  const input = file === DEFAULT_PROBLEM ? "" : ` ${/\s/.test(file) ? `"${file}"` : file}`;
  process.stdout.write(printable(`Wrote ${file}. Edit it, or mesh it as it is:\n  monomesh run${input}\n`));
}
