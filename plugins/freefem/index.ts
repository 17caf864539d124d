import type { Plugin } from "monomesh/core";
import { freefemReader } from "./read.ts";

/** FreeFEM's own format for planar meshes. */
export const freefem: Plugin = { name: "freefem", readers: [freefemReader] };

export default freefem;
