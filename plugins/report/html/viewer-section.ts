import { grouped, type Result } from "monomesh/core";
import type { PackedMesh, PageData } from "./data.ts";
import { html, type Markup } from "./markup.ts";
import { VIOLATION_LIMIT } from "./pack.ts";

function controls({ original }: Result, { condition, conditions }: PageData): Markup {
  const option = (id: string): Markup => html`<option value="${id}" ${id === condition && "selected"}>${id}</option>`;
  return html`<form id="controls" autocomplete="off">
<fieldset aria-label="Mesh" ${original === undefined && "hidden"}>
<label><input type="radio" name="stage" id="stage-before"> Before</label>
<label><input type="radio" name="stage" id="stage-after" checked> After</label></fieldset>
<label>Colour by <select id="colouring"><option>margin</option><option>region</option><option id="by-solution">solution</option></select></label>
<label>Condition <select id="condition">${conditions.map(option)}</select></label>
<label>View <select id="stretch"></select></label>
<label><input type="checkbox" id="marks" checked> Mark faults</label>
<label><input type="checkbox" id="tensor"> Tensor directions</label>
</form>`;
}

/** The frame that the page's script fills. */
export function viewerSection(result: Result, data: PageData, vectorLimit: number): Markup {
  const hasBackdrop = data.meshes.some(({ backdrops }: PackedMesh): boolean => backdrops !== undefined);
  const fallback = html`<p class="hint">A mesh of more than ${grouped(vectorLimit)} elements is shown as a picture. Its
violations of "${data.condition}", up to the worst ${grouped(VIOLATION_LIMIT)}, are drawn on top and can be selected.</p>`;
  return html`<section id="mesh"><h2>Mesh</h2>${hasBackdrop && fallback}${controls(result, data)}
<div class="viewer"><div>
<p id="status" role="status">The mesh appears once the page's script has run.</p>
<div class="frame">
<canvas id="canvas" tabindex="0" role="application" aria-label="The mesh" aria-describedby="help" aria-busy="true"></canvas>
<div class="zoom"><button type="button" data-key="+" aria-label="Zoom in">+</button>
<button type="button" data-key="-" aria-label="Zoom out">−</button><button type="button" data-key="0">Fit</button></div>
<span id="blurred" hidden>Too thin to tell apart: zoom in, or select one and view the mesh in its metric.</span>
<span id="position"></span></div>
<div id="legend"></div>
<p class="hint" id="help">Drag to pan; scroll or pinch to zoom. Keys, after a click on the mesh: arrows pan, + and − zoom, 0 fits, Enter selects in the
middle, Esc clears, N and P step through the violations, B switches before and after, Z zooms to the selection, M shows its metric.</p>
</div><aside>
<button type="button" id="next" data-key="n">Next violation</button>
<label class="search">Go to element <input type="text" id="find" inputmode="numeric" placeholder="id, then Enter" autocomplete="off"></label>
<div id="inspector" aria-live="polite"><p class="hint">Select an element to see its margins and its shape.</p></div>
<div id="selection-tools" hidden><button type="button" data-key="z">Zoom to it</button>
<button type="button" data-key="m">View mesh in its metric</button></div>
</aside></div></section>`;
}
