import type { Plugin } from "monomesh/core";
import { meshReader } from "./read-mesh.ts";
import { polyReader } from "./read-poly.ts";
import { meshWriter } from "./write.ts";

/** The files of Jonathan Shewchuk's Triangle. */
export const triangle: Plugin = { name: "triangle", readers: [polyReader, meshReader], writers: [meshWriter] };
