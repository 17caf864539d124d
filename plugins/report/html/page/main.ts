// The entry of the report's script: unpacks the meshes, and wires the controls, the keys and the links to the viewer.

import { describePoint } from "monomesh/core";
import type { PackedMesh, PageData } from "../data.ts";
import { byId } from "./dom.ts";
import { listenToGestures } from "./gestures.ts";
import { elementNear, NO_ELEMENT, type Scene, unpackScene } from "./scene.ts";
import { Viewer } from "./viewer.ts";

const PAN_STEP = 60;
const ZOOM_STEP = 2;

/** By key. A button names its action by the key in `data-key`. */
function actionsOf(viewer: Viewer): ReadonlyMap<string, () => void> {
  const { screen } = viewer;
  const { view } = screen;
  return new Map(
    Object.entries({
      arrowleft: (): void => view.pan(PAN_STEP, 0),
      arrowright: (): void => view.pan(-PAN_STEP, 0),
      arrowup: (): void => view.pan(0, PAN_STEP),
      arrowdown: (): void => view.pan(0, -PAN_STEP),
      "+": (): void => view.zoom(ZOOM_STEP),
      "=": (): void => view.zoom(ZOOM_STEP),
      "-": (): void => view.zoom(1 / ZOOM_STEP),
      0: (): void => view.fit(),
      enter: (): void => viewer.select(screen.pick(view.width / 2, view.height / 2)),
      escape: (): void => viewer.select(NO_ELEMENT),
      b: (): void => viewer.showStage(screen.look.scene.stage === "before" ? "after" : "before"),
      n: (): void => viewer.stepThroughViolations(1),
      p: (): void => viewer.stepThroughViolations(-1),
      m: (): void => viewer.viewInMetric(),
      z: (): void => (screen.selected === NO_ELEMENT ? undefined : viewer.goTo(screen.selected)),
    }),
  );
}

function listenToKeys(viewer: Viewer): void {
  const actions = actionsOf(viewer);
  const act = (key: string, event: Event): void => {
    const action = actions.get(key.toLowerCase());
    if (action === undefined) return;
    event.preventDefault();
    action();
    viewer.screen.moved();
  };
  viewer.canvas.addEventListener("keydown", (event: KeyboardEvent): void => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey) act(event.key, event);
  });
  for (const button of document.querySelectorAll<HTMLElement>("[data-key]")) {
    button.addEventListener("click", (event: Event): void => act(button.dataset.key ?? "", event));
  }
}

/** A link names a mesh, and in it an element or a point. */
function listenToLinks(viewer: Viewer): void {
  for (const link of document.querySelectorAll<HTMLElement>("[data-stage]")) {
    link.addEventListener("click", (event: Event): void => {
      event.preventDefault();
      const { stage = "after", id, x, y } = link.dataset;
      viewer.showVerdict(stage);
      const { scene } = viewer.screen.look;
      const element = id === undefined ? elementNear(scene, Number(x), Number(y)) : scene.ids.indexOf(Number(id));
      if (element !== NO_ELEMENT) viewer.goTo(element);
      byId("mesh", HTMLElement).scrollIntoView();
      viewer.canvas.focus({ preventScroll: true });
    });
  }
}

function listenToSearch(viewer: Viewer): void {
  const input = byId("find", HTMLInputElement);
  input.addEventListener("input", (): void => input.setCustomValidity(""));
  input.addEventListener("keydown", (event: KeyboardEvent): void => {
    if (event.key !== "Enter") return;
    const { ids, backdrops } = viewer.screen.look.scene;
    const element = ids.indexOf(Number(input.value.replaceAll(",", "")));
    const refusal = backdrops ? "Only the worst elements are in this report." : "This mesh has no such element.";
    input.setCustomValidity(element === NO_ELEMENT ? refusal : "");
    if (input.reportValidity()) viewer.goTo(element);
  });
}

async function start(): Promise<void> {
  const data: PageData = JSON.parse(byId("data", HTMLScriptElement).text);
  const scenes = await Promise.all(data.meshes.map((mesh: PackedMesh): Promise<Scene> => unpackScene(mesh, data)));
  const viewer = new Viewer(data, scenes);
  const { canvas, screen } = viewer;
  byId("controls", HTMLElement).addEventListener("change", ({ target }: Event): void =>
    target === byId("stretch", HTMLElement) ? viewer.applyStretch() : viewer.applyControls(),
  );
  listenToGestures(canvas, screen, (element: number): void => viewer.select(element));
  listenToKeys(viewer);
  listenToLinks(viewer);
  listenToSearch(viewer);
  canvas.addEventListener("pointermove", ({ offsetX, offsetY }: PointerEvent): void => {
    byId("position", HTMLElement).textContent = describePoint(...screen.view.pointAt(offsetX, offsetY));
  });
}

start().catch((error: unknown): void => {
  byId("status", HTMLElement).textContent = `This browser cannot show the mesh: ${error}`;
  reportError(error);
});
