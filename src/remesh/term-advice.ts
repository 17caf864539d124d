// What to tell the user where flow, reaction or a time step sets the number of elements.

import type { RemeshSettings } from "../contract/remeshing.ts";
import { elementCount, type Mesh } from "../mesh/mesh.ts";
import type { Transport } from "../problem/model.ts";
import type { Obstacle } from "../result/repair.ts";
import { TermBound, testedTerms, withTransport } from "./adapt/term-bound.ts";
import { canRaiseLimit, overLimit } from "./obstacles.ts";

type Term = "the flow" | "the reaction" | "the time step";

/** Advice aims at this share of the limit, which leaves room for corners and for repair. */
const ADVISED_SHARE = 0.7;
/** Enough elements to tell which term leads. */
const MOST_SAMPLED = 2000;

function neededFor(mesh: Mesh, settings: RemeshSettings, transport: Transport, stride?: number): number {
  return TermBound.of(withTransport(settings, transport))?.survey(mesh, stride).needed ?? 0;
}

/** The term that by itself calls for the most elements on the domain of a mesh. */
export function leadingTerm(mesh: Mesh, settings: RemeshSettings, transport: Transport): Term {
  const { velocity, reaction, time, storage, isLumped } = transport;
  const [byFlow, byReaction, byStep] = [{ velocity }, { reaction }, { time }].map((term: Partial<Transport>): number =>
    neededFor(mesh, settings, { storage, isLumped, ...term }, Math.ceil(elementCount(mesh) / MOST_SAMPLED)),
  );
  if (byFlow > Math.max(byReaction, byStep)) return "the flow";
  return byReaction > byStep ? "the reaction" : "the time step";
}

function roundedUp(value: number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.ceil(value / unit) * unit).toPrecision(2));
}

/** As `overLimit`, with the cures that would help if the terms are what needs `needed` elements. */
export function overLimitOn(mesh: Mesh, settings: RemeshSettings, elements: number, needed: number): Obstacle<never> {
  const obstacle = overLimit(settings, elements, needed);
  const transport = testedTerms(settings);
  const { maxElements } = settings;
  const byTerms = transport ? neededFor(mesh, settings, transport) : 0;
  if (transport === undefined || byTerms < needed / 2) return obstacle;
  const affordable = ADVISED_SHARE * maxElements;
  const excess = Math.max(needed, byTerms) / affordable;
  const fits = (change: Partial<Transport>): boolean =>
    neededFor(mesh, settings, { ...transport, ...change }) < maxElements;
  const term = leadingTerm(mesh, settings, transport);
  const { time } = transport;
  const cures: string[] = [];
  if (term !== "the flow" && fits({ isLumped: true })) cures.push('set "mass: lumped"');
  if (term === "the time step" && time?.step !== undefined) {
    const step = roundedUp(time.step * excess);
    if (fits({ time: { ...time, step } })) cures.push(`use a step of at least ${step}`);
  }
  if (cures.length === 0) {
    const factor = roundedUp(term === "the flow" ? Math.sqrt(excess) : excess);
    cures.push(`mesh a smaller domain, or make the diffusion about ${factor} times as large`);
  }
  if (canRaiseLimit(settings, needed)) cures.push("raise --max-elements");
  const advice = cures.join(", or ");
  const message = `${obstacle.message} It is mostly ${term} that limits their size.`;
  return { ...obstacle, message, advice: `${advice[0].toUpperCase()}${advice.slice(1)}.` };
}
