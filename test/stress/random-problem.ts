import { MonomeshError } from "../../src/base/errors.ts";
import { buildOutline } from "../../src/problem/domain.ts";
import { checkProblem } from "../../src/problem/file/load.ts";
import type { Problem } from "../../src/problem/problem.ts";
import { triangulateOutline } from "../../src/triangulate/triangulate.ts";
import { seededRandom } from "../support/random.ts";
import { drawThinProblem } from "./random-thin.ts";

function drawProblem(random: () => number): Problem {
  const between = (low: number, high: number) => low + (high - low) * random();
  const upTo = (most: number) => Math.floor(random() * (most + 1));
  const many = <Item>(count: number, draw: (index: number) => Item) => Array.from({ length: count }, (_, i) => draw(i));

  // Shapes are drawn in the unit disc, and then scaled and moved.
  const scale = 10 ** between(-6, 6);
  const distance = random() < 0.5 ? 0 : scale * 10 ** between(0, 4);
  const [originX, originY] = [distance * between(-1, 1), distance * between(-1, 1)];
  const place = (x: number, y: number): [number, number] => [originX + scale * x, originY + scale * y];
  const star = (x: number, y: number, radius: number, corners: number, spikiness: number) => {
    const phase = between(0, 7);
    return many(corners, (corner) => {
      const angle = phase + (2 * Math.PI * (corner + between(0, corners > 3 ? 0.9 : 0.4))) / corners;
      const reach = radius * (1 - spikiness * random());
      return place(x + reach * Math.cos(angle), y + reach * Math.sin(angle));
    });
  };
  const tensor = () => {
    const k2 = 10 ** between(-2, 2);
    const angle = between(0, Math.PI);
    const turning = `${angle} + ${between(0.1, 0.6)} * sin(${between(0.5, 2)} * u + ${between(0, 7)}) * cos(${between(0.5, 2)} * v)`;
    return {
      k1: magnitude * k2 * 10 ** between(0, 4),
      k2: magnitude * k2,
      angle: random() < turningShare ? turning : angle,
    };
  };
  const magnitude = 10 ** between(-18, 4);
  const turningShare = random() < 0.5 ? 0 : 0.7;

  const height = between(0.2, 0.9);
  const rectangle = [place(-1, -height), place(1, -height), place(1, height), place(-1, height)];
  const regions = many(random() < 0.35 ? 0 : 1 + upTo(2), (index) => [
    `region-${index + 1}`,
    star(between(-0.6, 0.6), between(-0.6, 0.6), between(0.2, 1.1), 3 + upTo(4), 0.5),
  ]);
  const inside = () => place(between(-0.7, 0.7), between(-0.7, 0.7));
  return {
    let: { u: `(x - ${originX}) / ${scale}`, v: `(y - ${originY}) / ${scale}` },
    domain: {
      polygon: random() < 0.2 ? rectangle : star(0, 0, 1, 3 + upTo(22), between(0, 0.8)),
      holes: many(upTo(2), () => star(between(-0.5, 0.5), between(-0.5, 0.5), between(0.02, 0.25), 3 + upTo(4), 0.6)),
      regions: Object.fromEntries(regions),
      lines: many(random() < 0.25 ? 1 : 0, () => many(2 + upTo(2), inside)),
      points: many(random() < 0.25 ? 1 : 0, inside),
    },
    diffusion: { regions: Object.fromEntries([...regions.map(([name]) => [name, tensor()]), ["default", tensor()]]) },
    boundary: "if(sin(5 * u) > v, 1, 0)",
    elements: Math.round(10 ** between(2.3, 3.5)),
  };
}

const SINGULAR_SEEDS = [341, 360];

/** Gives the whole domain a field with an O-point, an X-point, a source or a spiral, off centre and elliptic. */
function withSingularPoint(problem: Problem, random: () => number, kind: number): Problem {
  const between = (low: number, high: number) => low + (high - low) * random();
  const [turn, squash] = [between(0, Math.PI), between(1, 2.5)];
  const [du, dv] = [`(u - ${between(-0.3, 0.3)})`, `(v - ${between(-0.3, 0.3)})`];
  const p = `(${Math.cos(turn)} * ${du} + ${Math.sin(turn)} * ${dv})`;
  const q = `(${Math.cos(turn)} * ${dv} - ${Math.sin(turn)} * ${du}) * ${squash}`;
  const angle = [`atan2(${p}, -${q})`, `atan2(${p}, ${q})`, `atan2(${q}, ${p})`, `atan2(${q}, ${p}) + 0.6`][kind];
  return { ...problem, diffusion: { k1: 10 ** between(0.7, 2.2), k2: 1, angle: `${turn} + ${angle}` } };
}

/** The triangulation of a problem's outline. */
export function domainOf(problem: Problem) {
  return triangulateOutline(buildOutline(checkProblem(problem)));
}

/** A polygon with holes, regions, lines and points. A draw with a region or a point outside the domain is repeated. */
export function randomProblem(seed: number): Problem {
  const random = seededRandom(seed);
  for (;;) {
    const problem = seed > 300 && seed <= 340 ? drawThinProblem(random) : drawProblem(random);
    try {
      domainOf(problem);
      const isSingular = seed >= SINGULAR_SEEDS[0] && seed <= SINGULAR_SEEDS[1];
      return isSingular ? withSingularPoint(problem, random, seed % 4) : problem;
    } catch (error) {
      if (!(error instanceof MonomeshError)) throw error;
    }
  }
}
