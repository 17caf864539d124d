import { Op } from "./operations.ts";
import type { Term, TermBuilder } from "./term.ts";

/** These cap the search for an atan2 and the terms that replace it. Past them, the plain sine and cosine serve. */
const SEARCH_DEPTH = 8;
const LARGEST_MULTIPLE = 64;

/** An angle as `multiple * direction + rest`, where `direction` is an atan2. */
interface SplitAngle {
  readonly direction: Term;
  readonly multiple: number;
  readonly rest: Term;
}

type CosineAndSine = readonly [Term, Term];

/**
 * The cosine and sine of a whole multiple of an atan2 plus anything, from cos(atan2(y, x)) = x / hypot(x, y) and the
 * addition theorems. That saves the trigonometry and removes the branch cut. Undefined for other angles.
 */
export function algebraicRotation(graph: TermBuilder, angle: Term): CosineAndSine | undefined {
  const split = splitAngle(graph, angle, SEARCH_DEPTH);
  if (split === undefined) return undefined;
  const { direction, multiple, rest } = split;
  const count = Math.round(Math.abs(multiple));
  // A detour through degrees leaves a whole number a few roundings off.
  const isWhole = Math.abs(Math.abs(multiple) - count) <= 4 * Number.EPSILON * count;
  if (!isWhole || count === 0 || count > LARGEST_MULTIPLE) return undefined;
  const operands = [...direction.operands, graph.apply(Op.hypot, ...direction.operands)];
  const once: CosineAndSine = [graph.apply(Op.directionCos, ...operands), graph.apply(Op.directionSin, ...operands)];
  const [cos, sin] = repeated(graph, once, count);
  const turned: CosineAndSine = [cos, multiple < 0 ? graph.apply(Op.negate, sin) : sin];
  return rest.value === 0 ? turned : composed(graph, turned, [graph.apply(Op.cos, rest), graph.apply(Op.sin, rest)]);
}

function splitAngle(graph: TermBuilder, angle: Term, depth: number): SplitAngle | undefined {
  const { op, operands } = angle;
  if (op === Op.atan2) return { direction: angle, multiple: 1, rest: graph.constant(0) };
  if (depth === 0) return undefined;
  for (const [place, operand] of operands.entries()) {
    const factor = factorOf(angle, place);
    const inner = factor === undefined ? undefined : splitAngle(graph, operand, depth - 1);
    if (factor === undefined || inner === undefined) continue;
    const rest = graph.apply(op, ...operands.map((term: Term, at: number): Term => (at === place ? inner.rest : term)));
    return { direction: inner.direction, multiple: factor * inner.multiple, rest };
  }
  return undefined;
}

/** The constant by which a term multiplies one of its operands, if it is linear in that operand. */
function factorOf({ op, operands }: Term, place: number): number | undefined {
  if (op === Op.add) return 1;
  if (op === Op.negate) return -1;
  if (op === Op.subtract) return place === 0 ? 1 : -1;
  if (op === Op.multiply) return operands[1 - place].value;
  const divisor = op === Op.divide ? operands[1].value : undefined;
  return divisor === undefined ? undefined : 1 / divisor;
}

function repeated(graph: TermBuilder, once: CosineAndSine, count: number): CosineAndSine {
  if (count === 1) return once;
  const [cos, sin] = repeated(graph, once, count >> 1);
  const doubled: CosineAndSine = [
    graph.apply(Op.subtract, graph.apply(Op.square, cos), graph.apply(Op.square, sin)),
    graph.apply(Op.multiply, graph.constant(2), graph.apply(Op.multiply, cos, sin)),
  ];
  return count % 2 === 0 ? doubled : composed(graph, doubled, once);
}

function composed(graph: TermBuilder, [cosA, sinA]: CosineAndSine, [cosB, sinB]: CosineAndSine): CosineAndSine {
  const times = (first: Term, second: Term): Term => graph.apply(Op.multiply, first, second);
  return [
    graph.apply(Op.subtract, times(cosA, cosB), times(sinA, sinB)),
    graph.apply(Op.add, times(sinA, cosB), times(cosA, sinB)),
  ];
}
