import type { Plugin } from "monomesh/core";
import { meditReader } from "./read.ts";
import { meditWriter } from "./write.ts";

/** The keyword files of Medit and Mmg. BAMG's meshes and geometries have the same grammar, with more sections. */
export const medit: Plugin = { name: "medit", readers: [meditReader], writers: [meditWriter] };
