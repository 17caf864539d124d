import type { Plugin } from "monomesh/core";
import { gmshReader } from "./read.ts";
import { asIsWriter, version2Writer, version4Writer } from "./write/write.ts";

/** Gmsh's MSH format. */
export const gmsh: Plugin = {
  name: "gmsh",
  readers: [gmshReader],
  writers: [version4Writer, version2Writer, asIsWriter],
};
