// A font of pen strokes, as a PNG needs its letters drawn and no font file can be counted on.

/**
 * Strokes are set apart by spaces. Each point is two digits, x and y: the baseline is at 2, small letters reach 7 and
 * tall ones 9. "~" marks the control point of a quadratic curve; between two of them the curve passes their middle.
 */
const GLYPHS: Readonly<Record<string, string>> = {
  a: "4742 45~4727~07~0222~4244",
  b: "0902 05~0727~47~4222~0204",
  c: "46~3727~07~0222~3243",
  d: "4942 45~4727~07~0222~4244",
  e: "0545~4727~07~0222~3243",
  f: "1217~1939 0737",
  g: "4742~4020~1001 45~4727~07~0222~4244",
  h: "0902 05~0727~474542",
  i: "0702 0909",
  j: "1711~1000 1919",
  k: "0902 3704 1532",
  l: "0902",
  m: "0702 05~17~373532 35~47~676562",
  n: "0702 05~0727~474542",
  o: "27~47~4222~02~0727",
  p: "0700 05~0727~47~4222~0204",
  q: "4740 45~4727~07~0222~4244",
  r: "0702 04~0737",
  s: "46~3727~07~05~44~4222~1203",
  t: "1913~1232 0737",
  u: "4742 0704~0222~4244",
  v: "072247",
  w: "0712375267",
  x: "0742 4702",
  y: "0722 4722~1000",
  z: "07470242",
  A: "023962 1454",
  B: "020929~49~462606 26~56~523202",
  C: "58~4939~09~0232~4253",
  D: "020929~59~522202",
  E: "49090242 0636",
  F: "490902 0636",
  G: "58~4939~09~0232~525535",
  H: "0902 5952 0656",
  I: "0902",
  J: "3934~32~0204",
  K: "0902 4905 1642",
  L: "090242",
  M: "0209336962",
  N: "02095259",
  O: "39~69~6232~02~0939",
  P: "020929~49~452505",
  Q: "39~69~6232~02~0939 4461",
  R: "020929~49~452505 2542",
  S: "48~3929~09~06~45~4222~1203",
  T: "0969 3932",
  U: "0905~02~525559",
  V: "093269",
  W: "0922486289",
  X: "0952 5902",
  Y: "093569 3532",
  Z: "09590252",
  0: "29~49~4222~02~0929",
  1: "182922 1232",
  2: "08~1929~49~46240242",
  3: "08~1929~49~4626~46~4222~1203",
  4: "32390444",
  5: "49190626~46~4222~1203",
  6: "39~0905~0222~42~4626~0604",
  7: "094912",
  8: "26~06~0929~49~4626~06~0222~42~4626",
  9: "12~4246~4929~09~0525~4547",
  ".": "0202",
  ",": "1201",
  ":": "0202 0606",
  ";": "1201 1616",
  "-": "0535",
  _: "0141",
  "+": "0545 2723",
  "=": "0646 0444",
  "<": "470543",
  ">": "074503",
  "/": "0139",
  "(": "29~07~0321",
  ")": "09~27~2301",
  '"': "0907 2927",
  "%": "0259 19~29~2717~07~0919 44~54~5242~32~3444",
  "?": "08~1929~49~462524 2222",
};

const BASELINE = 2;
/** The font size, the gap between letters and the width of a space, in steps of the grid. */
const EM = 10;
const GAP = 1.5;
const SPACE = 3;
/** The steps are this much longer across than upward. */
const WIDENING = 1.06;
const CURVE_PIECES = 5;

interface PenPoint {
  readonly x: number;
  readonly y: number;
  readonly isControl: boolean;
}

export interface Lettering {
  /** Four numbers a line, from the start of the baseline, with y downward. */
  readonly ends: readonly number[];
  readonly width: number;
}

function parseStroke(stroke: string): PenPoint[] {
  return Array.from(
    stroke.matchAll(/(~?)(\d)(\d)/g),
    ([, mark, x, y]: RegExpExecArray): PenPoint => ({ x: Number(x), y: Number(y), isControl: mark !== "" }),
  );
}

function between(from: PenPoint, to: PenPoint, share: number): PenPoint {
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y), isControl: false };
}

function flatten(points: readonly PenPoint[]): PenPoint[] {
  return points.flatMap((point: PenPoint, index: number): PenPoint[] => {
    if (!point.isControl) return [point];
    const toward = (other: PenPoint): PenPoint => (other.isControl ? between(point, other, 0.5) : other);
    const [start, end] = [toward(points[index - 1]), toward(points[index + 1])];
    return Array.from({ length: CURVE_PIECES }, (_: unknown, piece: number): PenPoint => {
      const share = (piece + 1) / CURVE_PIECES;
      return between(between(start, point, share), between(point, end, share), share);
    });
  });
}

/** A character that the font lacks shows as a question mark. */
export function letter(text: string, size: number): Lettering {
  const step = size / EM;
  const ends: number[] = [];
  let pen = 0;
  for (const character of text) {
    if (character === " ") {
      pen += SPACE;
      continue;
    }
    const strokes = (GLYPHS[character] ?? GLYPHS["?"]).split(" ").map(parseStroke).map(flatten);
    for (const points of strokes) {
      for (let index = 1; index < points.length; index++) {
        for (const { x, y } of [points[index - 1], points[index]])
          ends.push((pen + x) * step * WIDENING, (BASELINE - y) * step);
      }
    }
    pen += Math.max(...strokes.flat().map(({ x }: PenPoint): number => x)) + GAP;
  }
  return { ends, width: (pen - GAP) * step * WIDENING };
}
