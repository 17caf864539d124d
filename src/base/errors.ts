/** Stable codes: programs may switch on them. */
export const ERROR_CODES = [
  "usage",
  "file-access",
  "invalid-problem",
  "invalid-formula",
  "invalid-tensor",
  "invalid-outline",
  "invalid-mesh",
  "invalid-file",
  "unsupported",
  "invalid-plugin",
  "no-dirichlet-boundary",
  "ill-conditioned",
  "limit-exceeded",
  "cancelled",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/** Where in the user's input a fault lies. Lines and columns count from 1, byte offsets from 0. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly offset?: number;
}

/** A fault in the input, as opposed to one in monomesh. The message starts with the place. */
export class MonomeshError extends Error {
  override readonly name = "MonomeshError";
  readonly code: ErrorCode;
  /** The message without the place. */
  readonly reason: string;
  readonly place: Place;

  constructor(code: ErrorCode, reason: string, place: Place = {}) {
    const where = describePlace(place);
    super(where === "" ? reason : `${where}: ${reason}`);
    this.code = code;
    this.reason = reason;
    this.place = place;
  }

  /** The same error, with `place` filled in if the code that raised it knew no file. */
  at(place: Place): MonomeshError {
    if (this.place.file !== undefined) return this;
    return new MonomeshError(this.code, this.reason, { ...place, ...this.place });
  }
}

function describePlace({ file, line, column, offset }: Place): string {
  const parts: string[] = [];
  if (file !== undefined) parts.push(file);
  if (line !== undefined) parts.push(`line ${line}`);
  if (column !== undefined) parts.push(`column ${column}`);
  if (offset !== undefined) parts.push(`byte ${offset}`);
  return parts.join(", ");
}

/** A position for a message, with enough digits for map coordinates. */
export function describePoint(...coordinates: readonly number[]): string {
  return `(${coordinates.map((value: number): number => Number(value.toPrecision(9))).join(", ")})`;
}

/** Takes a warning for the user. */
export type Warn = (message: string) => void;
