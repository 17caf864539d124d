import type { Problem } from "../../src/problem/problem.ts";

type Point = [number, number];

/** A section with thin layers that may dip, taper, pinch out, fold or be stacked, or with lines that cross flatly. */
export function drawThinProblem(random: () => number): Problem {
  const between = (low: number, high: number) => low + (high - low) * random();
  const many = <Item>(count: number, draw: (index: number) => Item) =>
    Array.from({ length: Math.floor(count) }, (_, index) => draw(index));

  // The section is drawn in the unit square, and then turned, scaled and moved.
  const scale = 10 ** between(-3, 4);
  const origin = random() < 0.5 ? 0 : scale * 10 ** between(0, 3);
  const turn = random() < 0.3 ? 0 : between(0, Math.PI);
  const place = (x: number, y: number): Point => [
    origin + scale * (x * Math.cos(turn) - y * Math.sin(turn)),
    origin + scale * (x * Math.sin(turn) + y * Math.cos(turn)),
  ];
  const isTurning = random() < 0.25;
  const tensor = () => {
    const k2 = 10 ** between(-3, 1);
    const angle = turn + between(-0.15, 0.15);
    return { k1: k2 * 10 ** between(0, 2), k2, angle: isTurning ? `${angle} + 0.1 * sin(3 * u)` : angle };
  };

  const layers = () => {
    const pieces = random() < 0.6 ? 1 : Math.floor(between(3, 10));
    const [dip, fold, phase] = [between(-0.1, 0.1), between(0, 0.05), between(0, 7)];
    let heights = many(pieces + 1, (at) => 0.3 + (dip * at) / pieces + fold * Math.sin(phase + (5 * at) / pieces));
    const horizon = () => heights.map((height, at) => place(at / pieces, height));
    const raise = (left: number, right: number) => {
      heights = heights.map((height, at) => height + left + ((right - left) * at) / pieces);
    };
    return many(between(1, 4), (index): [string, Point[]] => {
      if (random() < 0.5) raise(between(0.02, 0.12), between(0.02, 0.12));
      const bottom = horizon();
      const thickness = 10 ** between(-4.5, -2.5);
      const shape = random();
      const isPinched = shape < 0.2;
      raise(isPinched ? 0 : thickness, shape < 0.5 ? thickness * between(2, 10) : thickness);
      return [
        `layer-${index + 1}`,
        [
          ...bottom,
          ...horizon()
            .slice(isPinched ? 1 : 0)
            .reverse(),
        ],
      ];
    });
  };
  const crossing = () => {
    const [x, y, direction] = [between(0.35, 0.65), between(0.35, 0.65), between(0, Math.PI)];
    return [direction, direction + 10 ** between(-3, -0.7)].map((angle) =>
      [-between(0.1, 0.3), between(0.1, 0.3)].map((reach) =>
        place(x + reach * Math.cos(angle), y + reach * Math.sin(angle)),
      ),
    );
  };

  const regions = random() < 0.65 ? layers() : [];
  return {
    let: { u: `(x - ${origin}) / ${scale}`, v: `(y - ${origin}) / ${scale}` },
    domain: {
      polygon: [place(0, 0), place(1, 0), place(1, 1), place(0, 1)],
      regions: Object.fromEntries(regions),
      lines: regions.length > 0 ? [] : many(between(1, 3), crossing).flat(),
    },
    diffusion: { regions: Object.fromEntries([...regions.map(([name]) => [name, tensor()]), ["default", tensor()]]) },
    boundary: "if(sin(5 * u) > v, 1, 0)",
    elements: Math.round(10 ** between(2.3, 3.5)),
  };
}
