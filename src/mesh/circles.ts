// A circle of a domain is triangulated as a polygon, whose edges the remesher knows again as its chords.

/** The centre's x and y, and the radius. */
export type Circle = readonly number[];

/** No side of the polygon spans a wider angle. It then lies within 3e-4 radii of the circle. */
const WIDEST_SIDE = (2 * Math.PI) / 128;
/** As a share of the radius: points this near to a circle are on it, and this near to each other are one. */
const NEAR = 1e-9;
const ROUNDING = 8 * Number.EPSILON;

function slackOf([x, y, radius]: Circle): number {
  return NEAR * radius + ROUNDING * (Math.abs(x) + Math.abs(y));
}

function isOn(circle: Circle, x: number, y: number): boolean {
  const [dx, dy] = [x - circle[0], y - circle[1]];
  return Math.abs(Math.sqrt(dx * dx + dy * dy) - circle[2]) <= slackOf(circle);
}

/** Whether the edge between two vertices can be a side of the circle's polygon. */
export function isChordOf(circle: Circle, coords: Float64Array, from: number, to: number): boolean {
  if (!isOn(circle, coords[2 * from], coords[2 * from + 1]) || !isOn(circle, coords[2 * to], coords[2 * to + 1]))
    return false;
  const length = Math.hypot(coords[2 * to] - coords[2 * from], coords[2 * to + 1] - coords[2 * from + 1]);
  return length <= WIDEST_SIDE * circle[2] + slackOf(circle);
}

type Point = readonly [number, number];

/** Where a polyline has a vertex on a circle, crosses it or touches it. A closed one must repeat its first point. */
function meetingsWithPath(circle: Circle, coords: ArrayLike<number>): Point[] {
  const [centreX, centreY, radius] = circle;
  const points: Point[] = [];
  for (let at = 0; at < coords.length; at += 2) {
    const [x, y] = [coords[at], coords[at + 1]];
    if (isOn(circle, x, y)) points.push([x, y]);
    const length = Math.hypot(coords[at + 2] - x, coords[at + 3] - y);
    if (!(length > 0)) continue;
    const [unitX, unitY] = [(coords[at + 2] - x) / length, (coords[at + 3] - y) / length];
    const foot = (centreX - x) * unitX + (centreY - y) * unitY;
    const slack = slackOf(circle);
    const half = halfChord(radius, Math.abs((centreX - x) * unitY - (centreY - y) * unitX), slack);
    for (const along of [foot - half, foot + half]) {
      if (along > slack && along < length - slack) points.push([x + along * unitX, y + along * unitY]);
    }
  }
  return points;
}

/** Half of the chord at `offset` from the centre: 0 for a tangent, and not a number beyond. */
function halfChord(radius: number, offset: number, slack: number): number {
  return Math.abs(radius - offset) <= slack ? 0 : Math.sqrt((radius - offset) * (radius + offset));
}

function meetingsOfCircles(first: Circle, second: Circle): Point[] {
  const [dx, dy] = [second[0] - first[0], second[1] - first[1]];
  const apart = Math.sqrt(dx * dx + dy * dy);
  const along = (apart + ((first[2] - second[2]) * (first[2] + second[2])) / apart) / 2;
  const half = halfChord(first[2], Math.abs(along), slackOf(first));
  if (Number.isNaN(half)) return [];
  return [-half, half].map(
    (side: number): Point => [first[0] + (along * dx - side * dy) / apart, first[1] + (along * dy + side * dx) / apart],
  );
}

/** The polygon of one of `circles`. It has a vertex wherever another of them, or one of `paths`, meets that circle. */
export function polygonOfCircle(
  circle: Circle,
  circles: readonly Circle[],
  paths: readonly ArrayLike<number>[],
): Point[] {
  const [centreX, centreY, radius] = circle;
  const own = circles.indexOf(circle);
  const angleOf = ([x, y]: Point): number => Math.atan2(y - centreY, x - centreX);
  const meetings = [
    ...paths.flatMap((path: ArrayLike<number>): Point[] => meetingsWithPath(circle, path)),
    // In the same order for both circles, so that they get the very same points.
    ...circles.flatMap((other: Circle, index: number): Point[] =>
      index < own ? meetingsOfCircles(other, circle) : meetingsOfCircles(circle, other),
    ),
  ].sort((first: Point, second: Point): number => angleOf(first) - angleOf(second));
  if (meetings.length === 0) meetings.push([centreX + radius, centreY]);
  return meetings.flatMap((point: Point, index: number): Point[] => {
    const start = angleOf(point);
    const end = index + 1 < meetings.length ? angleOf(meetings[index + 1]) : angleOf(meetings[0]) + 2 * Math.PI;
    if ((end - start) * radius <= slackOf(circle)) return [];
    const sides = Math.ceil((end - start) / WIDEST_SIDE - NEAR);
    return Array.from({ length: sides }, (_: unknown, side: number): Point => {
      const angle = start + (side * (end - start)) / sides;
      return side === 0 ? point : [centreX + radius * Math.cos(angle), centreY + radius * Math.sin(angle)];
    });
  });
}
