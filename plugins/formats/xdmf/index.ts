import type { Plugin } from "monomesh/core";
import { xdmfWriter } from "./write.ts";

/** XDMF, in the layout that FEniCSx reads. */
export const xdmf: Plugin = { name: "xdmf", writers: [xdmfWriter] };
