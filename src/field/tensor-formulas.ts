import type { FormulaGraph } from "../math/formula/graph.ts";
import { Op } from "../math/formula/operations.ts";
import type { Term } from "../math/formula/term.ts";
import type { TensorTerms } from "./variation/piece-bounds.ts";

/** One tensor in two forms: `components` to evaluate, and the rest to bound. */
export interface TensorFormulas extends TensorTerms {
  readonly components: readonly Term[];
}

export function byComponents(graph: FormulaGraph, xx: Term, xy: Term, yy: Term): TensorFormulas {
  const [mean, split] = meanAndSplit(graph, xx, yy);
  const least =
    xy.value === 0 ? graph.apply(Op.min, xx, yy) : graph.apply(Op.subtract, mean, graph.apply(Op.hypot, split, xy));
  return { graph, components: [xx, xy, yy], parts: [mean, split, xy], least };
}

/** R diag(along, across) R', with R the rotation by `angle`. */
export function byPrincipalAxes(graph: FormulaGraph, along: Term, across: Term, angle: Term): TensorFormulas {
  if (along === across || angle.value === 0) return byComponents(graph, along, graph.constant(0), across);
  const times = (first: Term, second: Term): Term => graph.apply(Op.multiply, first, second);
  const cos = graph.apply(Op.cos, angle);
  const sin = graph.apply(Op.sin, angle);
  const [mean, split] = meanAndSplit(graph, along, across);
  // Only twice the angle matters, so half an atan2 has no branch cut either.
  const doubled = times(graph.constant(2), angle);
  return {
    graph,
    // The diagonal is a sum of positive terms, so nothing cancels.
    components: [
      graph.apply(Op.add, times(along, times(cos, cos)), times(across, times(sin, sin))),
      times(graph.apply(Op.subtract, along, across), times(cos, sin)),
      graph.apply(Op.add, times(along, times(sin, sin)), times(across, times(cos, cos))),
    ],
    parts: [mean, times(split, graph.apply(Op.cos, doubled)), times(split, graph.apply(Op.sin, doubled))],
    least: graph.apply(Op.min, along, across),
  };
}

export type Flow = Readonly<Record<"vx" | "vy" | "longitudinal" | "transverse" | "molecular", Term>>;

/** Dispersivity times speed, plus the molecular part, along and across the flow. */
export function byDispersion(graph: FormulaGraph, flow: Flow): TensorFormulas {
  const { vx, vy, longitudinal, transverse, molecular } = flow;
  const times = (first: Term, second: Term): Term => graph.apply(Op.multiply, first, second);
  const speed = graph.apply(Op.hypot, vx, vy);
  const spreading = (dispersivity: Term): Term => graph.apply(Op.add, times(dispersivity, speed), molecular);
  const angle = graph.apply(Op.atan2, vy, vx);
  const formulas = byPrincipalAxes(graph, spreading(longitudinal), spreading(transverse), angle);
  // The speed times the cosine and sine of twice the angle, in a form whose slope is bounded where the flow stops.
  const cos = graph.apply(Op.cos, angle);
  const sin = graph.apply(Op.sin, angle);
  const stretch = graph.apply(Op.subtract, times(vx, cos), times(vy, sin));
  const shear = times(graph.constant(2), times(vx, sin));
  const [, split] = meanAndSplit(graph, longitudinal, transverse);
  return { ...formulas, parts: [formulas.parts[0], times(split, stretch), times(split, shear)] };
}

function meanAndSplit(graph: FormulaGraph, first: Term, second: Term): [Term, Term] {
  if (first === second) return [first, graph.constant(0)];
  const half = (op: Op): Term => graph.apply(Op.multiply, graph.constant(0.5), graph.apply(op, first, second));
  return [half(Op.add), half(Op.subtract)];
}
