import { FAIR_LIMIT } from "./editable/editable-volume.ts";

/** How the search goes about its work. The figures come from trials on the stress problems. */
export interface Pace {
  /** Entries are pushed this far below 0, as a share of the diagonal. That of a regular mesh is about 0.07. */
  readonly reserve: number;
  /** Shape only keeps the cells sound. */
  readonly shapeWeight: number;
  readonly largestDistortion: number;
  /** A round multiplies the weight of a violating edge by this. */
  readonly weightFactor: number;
  /** An edge whose vertices' moves do not cure it gets other edits once in this many rounds. */
  readonly mendingPeriod: number;
  /** The edges that an edit makes get this share of the mended edge's weight, so that a fault cannot hide in them. */
  readonly inheritedWeight: number;
  /** What a cell is worth, in squared reserves. Without a price, collapses win by having fewer edges to keep in reserve. */
  readonly cellPrice: number;
  /** The search is stuck when so many rounds have not halved the violations. */
  readonly patience: number;
}

/** Enough for one material, and for most layers. */
export const BRISK: Pace = {
  reserve: 0.01,
  shapeWeight: 2e-5,
  largestDistortion: FAIR_LIMIT,
  weightFactor: 1.5,
  mendingPeriod: 1,
  inheritedWeight: 0,
  cellPrice: 0,
  patience: 14,
};

/**
 * Where two strong anisotropies meet, nearly every entry is close to 0, and brisk edits undo one another. There the
 * weights must rise slowly enough for the vertices to follow, and the cells on one side may have to be very flat.
 */
export const PATIENT: Pace = {
  reserve: 0.025,
  shapeWeight: 5e-6,
  largestDistortion: 1e4,
  weightFactor: 1.13,
  mendingPeriod: 3,
  inheritedWeight: 0.6,
  cellPrice: 0.4,
  patience: 90,
};
