import type { AnyPosition, Mesh, Position, VolumeMesh, VolumePosition } from "../mesh/mesh.ts";
import type { Model } from "../problem/model.ts";
import type { ValueSet } from "../result/verification.ts";
import type { Condition } from "./condition.ts";
import type { SchemeTerms } from "./terms.ts";

/** The signs that the source, the inflows and the rates take anywhere. They decide which bounds apply. */
export interface Forcing {
  readonly positive: boolean;
  readonly negative: boolean;
}

/**
 * Time steps of the theta method. The system's matrix is L + m, with m = M / (theta dt), and the host adds m u_old to its
 * loads. The stored values are the unknowns or, if there are `interiorShares`, the values inside the elements.
 */
export interface StepTerms {
  readonly theta: number;
  /** How many steps to take. */
  readonly count: number;
  /** By stored value. The Dirichlet data replaces those of fixed unknowns. */
  readonly initial: Float64Array;
  /** By stored value, the row sums of m. */
  readonly masses: Float64Array;
  /** The entries of m off its diagonal, laid out like the system's, unless it has none. */
  readonly couplings?: Float64Array;
  /** By element, the weight of its old value in its new one, which the host adds to what `recover` gives. */
  readonly interiorShares?: Float64Array;
}

/** A linear system with three unknowns a triangle or four a tetrahedron, element by element. The host solves it. */
export interface Discretisation<At extends AnyPosition = Position> {
  /** 2 if it is left out. */
  readonly dimension?: At["length"];
  /** The unknowns of each element. */
  readonly unknownsOf: Int32Array;
  /** The coordinates of each unknown. */
  readonly positions: Float64Array;
  /**
   * Three numbers a triangle: the entries (1, 2), (2, 0) and (0, 1) of its matrix. Six a tetrahedron, in the order of
   * `TETRAHEDRON_EDGES`. The diagonal follows from the sums of the rows.
   */
  readonly couplings: Float64Array;
  /** The entries (2, 1), (0, 2), (1, 0) and so on, if the matrix is unsymmetric. */
  readonly reverseCouplings?: Float64Array;
  /** By unknown, from reaction and storage. Diffusion and flow leave constants alone, so without those they are 0. */
  readonly rowSums?: Float64Array;
  /** 1 for each element with a reaction, which brings 0 into the bounds. */
  readonly reacts?: Uint8Array;
  readonly step?: StepTerms;
  /** The right-hand side of each unknown, from the source and the inflow. */
  readonly loads: Float64Array;
  /** 1 for each unknown that Dirichlet data fixes. */
  readonly isFixed: Uint8Array;
  /** By unknown; read only where `isFixed`. */
  readonly fixedValues: Float64Array;
  readonly forcing: Forcing;
  /** For a scheme with a value inside each element: the weights of its unknowns in it. Without `rowSums` they sum to 1. */
  readonly interiorWeights?: Float64Array;
  /** All values that the maximum principle speaks of, from those of the unknowns. */
  recover(solution: Float64Array): readonly ValueSet<At>[];
}

export interface VolumeDiscretisation extends Discretisation<VolumePosition> {
  readonly dimension: 3;
}

export type AnyDiscretisation = Discretisation<AnyPosition>;

/** A discretisation of the diffusion equation, with the mesh conditions under which it keeps the maximum principle. */
export interface Scheme {
  /** The name in `--scheme`. */
  readonly id: string;
  /** The name in a sentence, such as "weak Galerkin". */
  readonly name: string;
  /** Every condition that an analysis reports, the parts of combined ones included. */
  readonly conditions: readonly Condition[];
  /** The id of the condition that applies unless the user names another. */
  readonly defaultCondition: string;
  /**
   * Other methods, named as in a sentence, that have this scheme's matrix if the tensor is constant on each element.
   * The result then says that its verdict covers them too.
   */
  readonly sameWhereConstant?: readonly string[];
  /** Takes its place on tetrahedra. */
  readonly sameInVolumes?: readonly string[];
  /** Without it, the scheme is for steady diffusion alone. */
  readonly terms?: SchemeTerms;
  /** Whether it applies `model.inner`. Without it, a problem with data inside the domain is not solved. */
  readonly takesInnerData?: boolean;
  discretise(mesh: Mesh, model: Model): Discretisation;
  /** Without it, the scheme cannot solve on tetrahedra. */
  discretiseVolume?(mesh: VolumeMesh, model: Model): VolumeDiscretisation;
}
