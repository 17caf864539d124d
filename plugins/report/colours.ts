// Colours that differ in lightness or along the blue-orange axis, which every common colour blindness keeps.
// This file imports nothing, so that a page's script can use it too.

/** 0xRRGGBB. */
export type Colour = number;

export const PAPER: Colour = 0xffffff;
export const INK: Colour = 0x1f2933;
/** Rings round violating elements that are too small to be seen. */
export const VIOLATION: Colour = 0xb33000;
export const OVERSHOOT: Colour = 0xff9d00;
export const UNDERSHOOT: Colour = 0xffffff;

/** From a margin of 0 to one of 1. Pale throughout, so that every violation is darker than every pass. */
export const PASSING_RAMP: readonly Colour[] = [0xf1f6fb, 0xa9cbe8];
/** From a margin just below 0 to one of -1. */
export const VIOLATING_RAMP: readonly Colour[] = [0xf58a2e, 0xd1490a, 0x8c1d04];

export interface FaultColours {
  readonly ramp: readonly Colour[];
  readonly ring: Colour;
}

/** By verdict. After a pass, what violates another condition, or did before repair, is no cause for alarm. */
export const FAULT_COLOURS: Readonly<Record<"pass" | "fail", FaultColours>> = {
  pass: { ramp: [0x8d98a3, 0x55616d, INK], ring: INK },
  fail: { ramp: VIOLATING_RAMP, ring: VIOLATION },
};

/** From the lowest value to the highest, rising steadily in lightness. */
export const SOLUTION_RAMP: readonly Colour[] = [0x1b2a5e, 0x2f5f98, 0x5b9bb5, 0xb5d2b8, 0xfbf3b9];
/** The palette of Okabe and Ito, without its black and the vermilion that would read as a violation. */
const REGION_COLOURS: readonly Colour[] = [0x56b4e9, 0xf0e442, 0x009e73, 0xcc79a7, 0x0072b2, 0xe69f00, 0x999999];

/** A lightness, out of 255. */
const DARK = 90;

export function mix(from: Colour, to: Colour, share: number): Colour {
  let mixed = 0;
  for (let shift = 16; shift >= 0; shift -= 8) {
    const start = (from >> shift) & 255;
    mixed |= Math.round(start + share * (((to >> shift) & 255) - start)) << shift;
  }
  return mixed;
}

/** `share` is clamped to [0, 1]; one that is not a number counts as 1. */
export function alongRamp(ramp: readonly Colour[], share: number): Colour {
  const place = (share < 1 ? Math.max(share, 0) : 1) * (ramp.length - 1);
  const stop = Math.min(Math.floor(place), ramp.length - 2);
  return mix(ramp[stop], ramp[stop + 1], place - stop);
}

/** Blue if the margin passes and orange to dark red if not. A margin that is not a number is the worst. */
export function marginColour(margin: number, tolerance: number, violating: readonly Colour[] = VIOLATING_RAMP): Colour {
  return margin >= -tolerance ? alongRamp(PASSING_RAMP, margin) : alongRamp(violating, -margin);
}

export function solutionColour(value: number, min: number, max: number): Colour {
  return alongRamp(SOLUTION_RAMP, max > min ? (value - min) / (max - min) : 0.5);
}

/** Seven hues, then the same in two paler shades, and then all over again. */
export function regionColour(region: number): Colour {
  const shade = Math.floor(region / REGION_COLOURS.length) % 3;
  return mix(REGION_COLOURS[region % REGION_COLOURS.length], PAPER, 0.35 * shade);
}

/** Whether ink would not show on it, so that edges are to be drawn pale. */
export function isDark(colour: Colour): boolean {
  return 0.2126 * (colour >> 16) + 0.7152 * ((colour >> 8) & 255) + 0.0722 * (colour & 255) < DARK;
}

export function cssColour(colour: Colour): string {
  return `#${colour.toString(16).padStart(6, "0")}`;
}
