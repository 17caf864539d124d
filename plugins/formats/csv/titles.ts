// What the titles of columns mean.

export interface Column {
  /** Without a unit in brackets. */
  readonly name: string;
  /** The name in lower case, without spaces and underscores. */
  readonly key: string;
  /** The key without a unit at its end, as in "x_m" or "K / m/s". */
  readonly quantity: string;
  /** In lower case, or empty. */
  readonly unit: string;
  readonly index: number;
}

const TRAILING_UNIT =
  /(?:[\s_]in[\s_]|[\s_/,])[\s_]*((?:[kcm]?m|ft|feet|met(?:er|re)s?)(?:\^?2|²)?(?:(?:\/|_?per_?|_|p)?(?:s|sec|d|day|h|yr?|a))?|darcy|deg(?:rees?)?|rad(?:ians?)?|°)$/i;

/** The titles of each coordinate. Of several in one table, the earliest here counts. */
const FIRST_AXIS = [
  /^x$/,
  /^(x(coord(inate)?|utm|pos)|(coord|utm|point|pos)x|points:0)$/,
  /^(utm)?east(ing)?$|^utme$/,
  /^lon(g|gitude)?$/,
];
const SECOND_AXIS = [
  /^y$/,
  /^(y(coord(inate)?|utm|pos)|(coord|utm|point|pos)y|points:1)$/,
  /^(utm)?north(ing)?$|^utmn$/,
  /^lat(itude)?$/,
];
const THIRD_AXIS = [/^z$/, /^(z(coord(inate)?|pos)|(coord|point|pos)z|points:2)$/, /^elev(ation)?$/];
/** Stands for the second coordinate in a section. */
const VERTICAL_AXIS = /^(z(coord(inate)?)?|elev(ation)?)$/;

export function columnOf(title: string, index: number): Column {
  const bracket = title.search(/[([]/);
  const name = (bracket < 0 ? title : title.slice(0, bracket)).replace(/^[#%\s]+/, "").trim();
  const trailing = bracket < 0 ? TRAILING_UNIT.exec(name) : null;
  const unit = unitOf(bracket < 0 ? (trailing?.[1] ?? "") : title.slice(bracket));
  const quantity = keyOf(name.slice(0, trailing?.index)).replace(/[/,]$/, "");
  return { name, key: keyOf(name), quantity, unit, index };
}

export function unitOf(text: string): string {
  return text.replace(/[()[\]\s]/g, "").toLowerCase();
}

function keyOf(name: string): string {
  return name.toLowerCase().replace(/[\s_]/g, "");
}

function findTitle(columns: readonly Column[], titles: readonly RegExp[]): Column | undefined {
  return titles.flatMap((title: RegExp): Column[] => [
    ...columns.filter(({ key }: Column): boolean => title.test(key)),
    ...columns.filter(({ quantity }: Column): boolean => title.test(quantity.replace(/[-.]/g, ""))),
  ])[0];
}

/** The columns of the two coordinates, if there are both. */
export function findAxes(columns: readonly Column[]): [Column, Column] | undefined {
  const [first, second] = [findTitle(columns, FIRST_AXIS), findTitle(columns, [...SECOND_AXIS, VERTICAL_AXIS])];
  return first && second && [first, second];
}

/** The column that a volume takes as z. A section has none. */
export function findThirdAxis(columns: readonly Column[], second: Column): Column | undefined {
  return isVertical(second) ? undefined : findTitle(columns, THIRD_AXIS);
}

export function isVertical({ quantity }: Column): boolean {
  return VERTICAL_AXIS.test(quantity);
}
