import type { Plugin } from "monomesh/core";
import { legacyReader, xmlReader } from "./read.ts";
import { vtuWriter } from "./write.ts";

/** VTK's legacy and XML formats. */
export const vtk: Plugin = { name: "vtk", readers: [legacyReader, xmlReader], writers: [vtuWriter] };
