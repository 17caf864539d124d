// The forms of a tensor in a volume. Both `components` and `parts` are xx, yy, zz, xy, yz, xz.
import type { FormulaGraph } from "../math/formula/graph.ts";
import { Op } from "../math/formula/operations.ts";
import type { Term } from "../math/formula/term.ts";
import { byPrincipalAxes, type Flow, type TensorFormulas } from "./tensor-formulas.ts";

type Binary = (first: Term, second: Term) => Term;

/** A product with zero is zero, which keeps a tensor that is sparse or constant visibly so. */
function arithmeticOf(graph: FormulaGraph): Record<"plus" | "minus" | "times" | "over" | "min", Binary> {
  const binary =
    (op: Op): Binary =>
    (first: Term, second: Term): Term =>
      graph.apply(op, first, second);
  const times = (first: Term, second: Term): Term =>
    first.value === 0 || second.value === 0 ? graph.constant(0) : graph.apply(Op.multiply, first, second);
  return { plus: binary(Op.add), minus: binary(Op.subtract), times, over: binary(Op.divide), min: binary(Op.min) };
}

/** The length of a vector of two or more components. */
export function lengthOf(graph: FormulaGraph, vector: readonly Term[]): Term {
  return vector.reduce((length: Term, component: Term): Term => graph.apply(Op.hypot, length, component));
}

export function byVolumeComponents(graph: FormulaGraph, components: readonly Term[]): TensorFormulas {
  const { plus, minus, times, over, min } = arithmeticOf(graph);
  const [xx, yy, zz, xy, yz, xz] = components;
  if ([xy, yz, xz].every((term: Term): boolean => term.value === 0))
    return { graph, components, parts: components, least: min(min(xx, yy), zz) };
  // The pivots of A = L D L' have the signs of the eigenvalues, and 1 / lambda_min is at most the trace of the inverse.
  const [yByX, zByX] = [over(xy, xx), over(xz, xx)];
  const second = minus(yy, times(yByX, xy));
  const coupling = minus(yz, times(yByX, xz));
  const zByY = over(coupling, second);
  const third = minus(minus(zz, times(zByX, xz)), times(zByY, coupling));
  const one = graph.constant(1);
  const share = (pivot: Term, ...row: Term[]): Term =>
    over(
      row.reduce((sum: Term, entry: Term): Term => plus(sum, times(entry, entry)), one),
      graph.apply(Op.abs, pivot),
    );
  const trace = plus(plus(share(xx), share(second, yByX)), share(third, zByY, minus(times(yByX, zByY), zByX)));
  return { graph, components, parts: components, least: min(min(xx, second), min(third, over(one, trace))) };
}

/** `along` in the direction of `angle` in the xy plane, and `across` in the other two. */
export function byAngleInVolume(graph: FormulaGraph, along: Term, across: Term, angle: Term): TensorFormulas {
  const { plus, minus } = arithmeticOf(graph);
  const zero = graph.constant(0);
  if (along === across || angle.value === 0)
    return byVolumeComponents(graph, [along, across, across, zero, zero, zero]);
  const { components, parts, least } = byPrincipalAxes(graph, along, across, angle);
  const [xx, xy, yy] = components;
  const [mean, split, shear] = parts;
  return {
    graph,
    components: [xx, yy, across, xy, zero, zero],
    parts: [plus(mean, split), minus(mean, split), across, shear, zero, zero],
    least,
  };
}

/** across I + (along - across) n n', with n the unit vector of `direction`. Where that is zero, so is n. */
export function byVolumeDirection(
  graph: FormulaGraph,
  along: Term,
  across: Term,
  direction: readonly Term[],
): TensorFormulas {
  const { plus, minus, times, min } = arithmeticOf(graph);
  const zero = graph.constant(0);
  if (along === across) return byAngleInVolume(graph, along, across, zero);
  /** The sine or cosine of the angle by which the direction rises out of the plane across an axis. */
  const elevation = (op: Op, axis: number): Term => {
    const own = direction[axis];
    if (own.value === 0) return graph.constant(op === Op.directionSin ? 0 : 1);
    const others = direction.filter((term: Term, at: number): boolean => at !== axis && term.value !== 0);
    const rest = others.length === 0 ? zero : lengthOf(graph, others);
    return graph.apply(op, own, rest, graph.apply(Op.hypot, own, rest));
  };
  const axes = [0, 1, 2];
  const unit = axes.map((axis: number): Term => elevation(Op.directionSin, axis));
  const excess = (first: number, second: number): Term => times(minus(along, across), times(unit[first], unit[second]));
  const offDiagonal = axes.map((axis: number): Term => excess(axis, (axis + 1) % 3));
  // The diagonal is evaluated as a sum of positive terms, so nothing cancels.
  const diagonal = axes.map((axis: number): Term => {
    const cosine = elevation(Op.directionCos, axis);
    return plus(times(along, times(unit[axis], unit[axis])), times(across, times(cosine, cosine)));
  });
  return {
    graph,
    components: [...diagonal, ...offDiagonal],
    parts: [...axes.map((axis: number): Term => plus(across, excess(axis, axis))), ...offDiagonal],
    least: min(along, across),
  };
}

/** Dispersivity times speed, plus the molecular part, along and across the flow. */
export function byVolumeDispersion(graph: FormulaGraph, flow: Flow, vz: Term): TensorFormulas {
  const { plus, times } = arithmeticOf(graph);
  const velocity = [flow.vx, flow.vy, vz];
  const spreading = (dispersivity: Term): Term => plus(times(dispersivity, lengthOf(graph, velocity)), flow.molecular);
  return byVolumeDirection(graph, spreading(flow.longitudinal), spreading(flow.transverse), velocity);
}
