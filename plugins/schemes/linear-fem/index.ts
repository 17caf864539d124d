import type { Plugin } from "monomesh/core";
import { LINEAR_FEM } from "./scheme.ts";

export const linearFem: Plugin = { name: "linear-fem", schemes: [LINEAR_FEM] };
