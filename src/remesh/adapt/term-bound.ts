// The size that flow, reaction and a time step allow. The host knows no scheme, so it asks the condition what each
// term takes from the margin of a small equilateral element. Flow takes in proportion to the size, the others to the area.

import { type Condition, isEdgeCondition, partsOf } from "../../contract/condition.ts";
import type { RemeshSettings } from "../../contract/remeshing.ts";
import { type Element, ElementProbe } from "../../field/element.ts";
import { triangleArea } from "../../mesh/measure.ts";
import { elementCount, type Mesh } from "../../mesh/mesh.ts";
import type { Transport } from "../../problem/model.ts";
import type { Curves } from "../curves/curve.ts";
import { centroidCoordinate, placeEquilateral, type Triangles, writeMetric } from "../quality/metric.ts";
import { UNIT_AREA } from "../quality/shape.ts";

/**
 * Real elements are worse than equilateral ones, and get these shares of the size at which those would just pass.
 * On an edge, a sharp angle makes up for a blunt one; an element that must pass alone has no such help.
 */
const EDGE_SAFETY = 0.72;
const ALONE_SAFETY = 0.67;
/** Nor does the flow across an edge cancel then. */
const FLOW_ALONE_SAFETY = 0.58;
/** What a term takes under an element condition may grow with the angle, so there the size lets this one just pass. */
const BLUNTEST = (73 * Math.PI) / 180;
const BLUNT_STRETCH = Math.sqrt(Math.sqrt(3) * Math.tan(BLUNTEST / 2));
/** An element of this many times the wanted area is about as large as an equilateral one that just passes. */
const OVERSIZED = 2;
/** As a share of the triangle's least height: the probe stays inside it even at a ratio of a million. */
const PROBE_SHARE = 3e-4;

export interface Aim extends RemeshSettings {
  /** Under an edge condition, whether each element must pass without its neighbours, as its similar pieces will have to. */
  readonly eachAlone?: boolean;
  /** Whether narrow places get small elements, and no long cells. */
  readonly withoutLadders?: boolean;
  readonly curves?: Curves;
}

type TermSettings = Pick<Aim, "field" | "condition" | "model" | "eachAlone">;

/** The settings for other terms than the model's own. */
export function withTransport<Settings extends TermSettings>(settings: Settings, transport?: Transport): Settings {
  const { model, condition } = settings;
  if (model?.transport === undefined || condition.withTerms === undefined) return settings;
  const none = { storage: model.transport.storage, isLumped: false };
  return { ...settings, model: { ...model, transport }, condition: condition.withTerms(transport ?? none) };
}

export function withoutFlow(settings: TermSettings): TermSettings {
  const transport = settings.model?.transport;
  return transport ? withTransport(settings, { ...transport, velocity: undefined }) : settings;
}

/** Terms that weigh on an element as these do on one that is `divisions` times smaller. */
export function weakened(transport: Transport, divisions: number): Transport {
  const { velocity, reaction, time } = transport;
  const pieces = divisions * divisions;
  return {
    ...transport,
    velocity:
      velocity &&
      ((out: Float64Array, x: number, y: number, region: number): void => {
        velocity(out, x, y, region);
        out[0] /= divisions;
        out[1] /= divisions;
      }),
    reaction: reaction && ((x: number, y: number, region: number): number => reaction(x, y, region) / pieces),
    time: time?.step === undefined ? time : { ...time, step: time.step * pieces },
  };
}

/** The terms that the condition tests, if any can make an entry positive. */
export function testedTerms({ model, condition }: TermSettings): Transport | undefined {
  const transport = condition.withTerms && model?.transport;
  return (transport?.velocity ?? transport?.reaction ?? transport?.time?.step) === undefined ? undefined : transport;
}

export class TermBound {
  private readonly safety: number;
  private readonly stretch: number;
  private readonly plain: Condition;
  private readonly withoutFlow: Condition;
  private readonly whole: Condition;
  private readonly probe: ElementProbe;
  private readonly corners: Float64Array = new Float64Array(6);
  private readonly metric: Float64Array = new Float64Array(3);
  private readonly margins: Float64Array = new Float64Array(6);

  static of(settings: TermSettings): TermBound | undefined {
    const transport = testedTerms(settings);
    return transport && new TermBound(settings, transport);
  }

  private constructor(settings: TermSettings, transport: Transport) {
    this.plain = withTransport(settings).condition;
    this.withoutFlow = withoutFlow(settings).condition;
    this.whole = settings.condition;
    const alone = transport.velocity ? FLOW_ALONE_SAFETY : ALONE_SAFETY;
    const isOnEdges = isEdgeCondition(this.whole);
    this.safety = isOnEdges ? (settings.eachAlone ? alone : EDGE_SAFETY) : 1;
    this.stretch = isOnEdges ? 1 : BLUNT_STRETCH;
    this.probe = new ElementProbe(settings.field);
  }

  /** The size to aim for at a triangle's centroid. */
  sizeAt(mesh: Triangles, triangle: number, region: number): number {
    const { probe, corners, metric } = this;
    const { coords, triangles } = mesh;
    const first = 3 * triangle;
    probe.loadCorners(coords, triangles[first], triangles[first + 1], triangles[first + 2], region);
    const edge = (PROBE_SHARE * probe.area) / probe.diameter();
    // The first probe finds the metric at the centroid, which can be far from the triangle's mean.
    for (let pass = 0; pass < 2; pass++) {
      writeMetric(probe.mean, metric, 0);
      const [x, y] = [centroidCoordinate(mesh, triangle, 0), centroidCoordinate(mesh, triangle, 1)];
      placeEquilateral(metric, 0, x, y, edge, corners, this.stretch);
      probe.loadCorners(corners, 0, 1, 2, region);
    }
    const margin = this.marginUnder(this.plain, probe);
    const byArea = Math.max(0, margin - this.marginUnder(this.withoutFlow, probe));
    const byFlow = this.takenByFlow(probe);
    // The root of byFlow * scale + byArea * scale^2 = margin.
    const scale = (2 * margin) / (byFlow + Math.sqrt(byFlow * byFlow + 4 * byArea * margin));
    return scale > 0 ? this.safety * scale * edge : Number.POSITIVE_INFINITY;
  }

  /** The elements that the terms alone call for on a mesh's domain, and how many of its own are too large. */
  survey(mesh: Mesh, stride: number = 1): { readonly needed: number; readonly oversized: number } {
    let needed = 0;
    let oversized = 0;
    for (let element = 0; element < elementCount(mesh); element += stride) {
      const size = this.sizeAt(mesh, element, mesh.regions.labelOf[element]);
      const pieces = triangleArea(mesh, element) / (UNIT_AREA * size * size);
      needed += stride * pieces;
      if (pieces > OVERSIZED) oversized += stride;
    }
    return { needed, oversized };
  }

  private marginUnder(condition: Condition, element: Element): number {
    const { margins } = this;
    if (isEdgeCondition(condition)) {
      condition.edgeMargins(element, margins);
      return (margins[0] + margins[1] + margins[2]) / 3;
    }
    let margin = Number.POSITIVE_INFINITY;
    for (const part of partsOf(condition)) margin = Math.min(margin, part.margin(element));
    return margin;
  }

  /** On an edge along the flow. What an edge's two directions share cancels against the element on its other side. */
  private takenByFlow(element: Element): number {
    const { whole, margins } = this;
    if (!isEdgeCondition(whole) || whole.directedMargins === undefined) return 0;
    whole.directedMargins(element, margins);
    return Math.hypot(margins[0] - margins[3], margins[1] - margins[4], margins[2] - margins[5]) / Math.sqrt(6);
  }
}
