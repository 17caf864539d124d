import type { Plugin } from "monomesh/core";
import { meshReader } from "./read-mesh.ts";
import { polyReader } from "./read-poly.ts";
import { meshWriter, tetgenWriter } from "./write.ts";

/** The files of Jonathan Shewchuk's Triangle, and those of Hang Si's TetGen, which extend them to tetrahedra. */
export const triangle: Plugin = {
  name: "triangle",
  readers: [polyReader, meshReader],
  writers: [meshWriter, tetgenWriter],
};
