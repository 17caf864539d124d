import type { Plugin } from "monomesh/core";
import { polyReader } from "./read-poly.ts";

/** The files of Jonathan Shewchuk's Triangle. */
export const triangle: Plugin = { name: "triangle", readers: [polyReader] };

export default triangle;
