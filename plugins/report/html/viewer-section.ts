import { type AnyResult, grouped } from "monomesh/core";
import type { PackedCells, PageData } from "./data.ts";
import { html, type Markup } from "./markup.ts";
import { FAULT_LIMIT } from "./selection.ts";

/** What differs between the views of the two dimensions. */
const PARTS = {
  2: {
    controls: html`<label>View <select id="stretch"></select></label>
<label><input type="checkbox" id="tensor"> Tensor directions</label>`,
    partial: "is shown as a picture",
    moves: "Drag to pan; scroll or pinch to zoom. Keys, after a click on the mesh: arrows pan",
    keys: "M shows its metric",
    invitation: "its margins and its shape",
    tools: html`<button type="button" data-key="m">View mesh in its metric</button>`,
  },
  3: {
    controls: html`<label><input type="checkbox" id="only-violations"> Violations only</label>
<span class="cut"><label>Cut <select id="cut"><option>none</option><option value="x">across x</option><option value="y">across y</option>
<option value="z">across z</option><option value="view">facing the viewer</option></select></label>
<input type="range" id="cut-place" min="-1" max="1" step="any" value="0" aria-label="Place of the cut">
<button type="button" id="flip" data-key="f">Other side</button></span>`,
    partial: "is shown hollow, as a surface that may be coarsened",
    moves:
      "Drag to turn; drag with Shift or two fingers to pan; scroll or pinch to zoom. Keys, after a click on the mesh: arrows turn, or pan with Shift",
    keys: "V shows only the violations, C chooses the cut, comma and full stop move it, F keeps its other side",
    invitation: "its margins",
    tools: undefined,
  },
};

function controls({ original }: AnyResult, { condition, conditions, dimension }: PageData): Markup {
  const option = (id: string): Markup => html`<option value="${id}" ${id === condition && "selected"}>${id}</option>`;
  return html`<form id="controls" autocomplete="off">
<fieldset aria-label="Mesh" ${original === undefined && "hidden"}>
<label><input type="radio" name="stage" id="stage-before"> Before</label>
<label><input type="radio" name="stage" id="stage-after" checked> After</label></fieldset>
<label>Colour by <select id="colouring"><option>margin</option><option>region</option><option id="by-solution">solution</option></select></label>
<label>Condition <select id="condition">${conditions.map(option)}</select></label>
<label><input type="checkbox" id="marks" checked> Mark faults</label>
${PARTS[dimension].controls}
</form>`;
}

/** The frame that the page's script fills. */
export function viewerSection(result: AnyResult, data: PageData): Markup {
  const { partial, moves, keys, invitation, tools } = PARTS[data.dimension];
  const isPartial = data.meshes.some((mesh: PackedCells): boolean => mesh.isPartial);
  const fallback = html`<p class="hint">A mesh that is too large for this page ${partial}, with up to ${grouped(FAULT_LIMIT)} violations of "${data.condition}": the worst of each neighbourhood, and then the worst of all. For every element, write a .vtu file with --fields margins.</p>`;
  return html`<section id="mesh" aria-label="Mesh">${controls(result, data)}
<div class="viewer"><div>
<p id="status" role="status">The mesh appears once the page's script has run.</p>
<div class="frame">
<canvas id="canvas" tabindex="0" role="application" aria-label="The mesh" aria-describedby="help" aria-busy="true"></canvas>
<div class="zoom"><button type="button" data-key="+" aria-label="Zoom in">+</button>
<button type="button" data-key="-" aria-label="Zoom out">−</button><button type="button" data-key="0">Fit</button></div>
<span id="blurred" hidden>Too thin to tell apart: zoom in, or select one and view the mesh in its metric.</span>
<span id="position"></span></div>
<div id="legend"></div>${isPartial && fallback}
<p class="hint" id="help">${moves}, + and − zoom, 0 fits, Enter selects in the
middle, Esc clears, N and P step through the violations, B switches before and after, Z zooms to the selection, ${keys}.</p>
</div><aside>
<button type="button" id="next" data-key="n">Next violation</button>
<label class="search">Go to element <input type="text" id="find" inputmode="numeric" placeholder="id, then Enter" autocomplete="off"></label>
<div id="inspector" aria-live="polite"><p class="hint">Select an element to see ${invitation}.</p></div>
<div id="selection-tools" hidden><button type="button" data-key="z">Zoom to it</button>
${tools}</div>
</aside></div></section>`;
}
