import type { Plugin } from "monomesh/core";
import { freefemReader } from "./read.ts";
import { freefemWriter } from "./write.ts";

/** FreeFEM's own format for planar meshes. */
export const freefem: Plugin = { name: "freefem", readers: [freefemReader], writers: [freefemWriter] };

export default freefem;
