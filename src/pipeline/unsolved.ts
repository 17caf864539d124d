import { MonomeshError } from "../base/errors.ts";
import type { AnyResult } from "../result/result.ts";

/** A solve that failed after meshing. The mesh is not lost with it. */
export class UnsolvedError extends MonomeshError {
  /** What `generate` or `repair` would have given. */
  readonly result: AnyResult;

  constructor({ code, reason, place }: MonomeshError, result: AnyResult) {
    super(code, reason, place);
    this.result = result;
    // So that printing the error does not print the mesh.
    Object.defineProperty(this, "result", { enumerable: false });
  }
}
