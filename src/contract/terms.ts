import type { Element } from "../field/element.ts";
import type { VolumeElement } from "../field/volume-element.ts";
import type { Transport } from "../problem/model.ts";

/**
 * An element's matrices, row by row, 3 by 3 for a triangle and 4 by 4 for a tetrahedron. With L the sum of the first
 * three, a step keeps the bounds if L_ij + M_ij / (theta dt) <= 0 off the diagonal and M_ii / dt >= (1 - theta) L_ii.
 */
export interface ElementOperator {
  readonly diffusion: Float64Array;
  readonly convection: Float64Array;
  readonly reaction: Float64Array;
  readonly mass: Float64Array;
  /** Fills the matrices, which the next element overwrites. */
  load(element: Element | VolumeElement): void;
}

/** How a scheme takes the terms beyond steady diffusion. */
export interface SchemeTerms {
  readonly hasVelocity: boolean;
  /** The id of the condition that tests the whole operator. It has `withTerms`, and is the default where there are terms. */
  readonly condition: string;
  /** Whether rows are vertices, at which the elements' entries add up. If not, each element must pass alone. */
  readonly isNodal: boolean;
  /** As `Scheme.sameWhereConstant`: the methods that share the matrices of these terms too. */
  readonly sameWhereConstant?: readonly string[];
  /** Takes its place on tetrahedra. */
  readonly sameInVolumes?: readonly string[];
  operator(transport: Transport): ElementOperator;
}

/** 1 / (theta dt), the factor of the mass matrix in a step's operator; 0 without a step. */
export function massFactor({ time }: Transport): number {
  return time?.step === undefined ? 0 : 1 / (time.theta * time.step);
}
