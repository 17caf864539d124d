// The entry of the report's script: unpacks the meshes, and wires the controls, the keys and the links to the viewer.

import type { PackedMesh, PackedVolume, PageData } from "../data.ts";
import { byId } from "./dom.ts";
import { listenToGestures } from "./gestures.ts";
import { PlaneViewer } from "./plane/viewer.ts";
import { type Cells, NO_ELEMENT, type Scene, unpackScene } from "./scene.ts";
import type { Viewer } from "./viewer.ts";
import { unpackVolume, type VolumeScene } from "./volume/scene.ts";
import { VolumeViewer } from "./volume/viewer.ts";

const PAN_STEP = 60;
const ZOOM_STEP = 2;

const canvas = byId("canvas", HTMLCanvasElement);

/** By key. A button names its action by the key in `data-key`. */
function actionsOf(viewer: Viewer<Cells>): ReadonlyMap<string, (isShifted: boolean) => void> {
  const { screen } = viewer;
  const { view } = screen;
  const arrow =
    (right: number, down: number) =>
    (isShifted: boolean): void =>
      isShifted ? view.pan(right, down) : screen.drag(right, down);
  return new Map(
    Object.entries({
      arrowleft: arrow(PAN_STEP, 0),
      arrowright: arrow(-PAN_STEP, 0),
      arrowup: arrow(0, PAN_STEP),
      arrowdown: arrow(0, -PAN_STEP),
      "+": (): void => view.zoom(ZOOM_STEP),
      "=": (): void => view.zoom(ZOOM_STEP),
      "-": (): void => view.zoom(1 / ZOOM_STEP),
      0: (): void => view.fit(),
      enter: (): void => viewer.select(screen.pick(view.width / 2, view.height / 2)),
      escape: (): void => viewer.select(NO_ELEMENT),
      b: (): void => viewer.showStage(screen.look.scene.stage === "before" ? "after" : "before"),
      n: (): void => viewer.stepThroughViolations(1),
      p: (): void => viewer.stepThroughViolations(-1),
      z: (): void => (screen.selected === NO_ELEMENT ? undefined : viewer.goTo(screen.selected)),
      ...viewer.actions(),
    }),
  );
}

function listenToKeys(viewer: Viewer<Cells>): void {
  const actions = actionsOf(viewer);
  const act = (key: string, event: KeyboardEvent | MouseEvent): void => {
    const action = actions.get(key.toLowerCase());
    if (action === undefined) return;
    event.preventDefault();
    action(event.shiftKey);
    viewer.screen.moved();
  };
  canvas.addEventListener("keydown", (event: KeyboardEvent): void => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey) act(event.key, event);
  });
  for (const button of document.querySelectorAll<HTMLElement>("[data-key]")) {
    button.addEventListener("click", (event: MouseEvent): void => act(button.dataset.key ?? "", event));
  }
}

/** A link names a mesh, and in it an element or a point. */
function listenToLinks(viewer: Viewer<Cells>): void {
  for (const link of document.querySelectorAll<HTMLElement>("[data-stage]")) {
    link.addEventListener("click", (event: Event): void => {
      event.preventDefault();
      const { stage = "after", id, at = "" } = link.dataset;
      viewer.showVerdict(stage);
      const { scene } = viewer.screen.look;
      const element = id === undefined ? viewer.elementNear(at.split(" ").map(Number)) : scene.ids.indexOf(Number(id));
      if (element !== NO_ELEMENT) viewer.goTo(element);
      byId("mesh", HTMLElement).scrollIntoView();
      canvas.focus({ preventScroll: true });
    });
  }
}

function listenToSearch(viewer: Viewer<Cells>): void {
  const input = byId("find", HTMLInputElement);
  input.addEventListener("input", (): void => input.setCustomValidity(""));
  input.addEventListener("keydown", (event: KeyboardEvent): void => {
    if (event.key !== "Enter") return;
    const { ids, isPartial } = viewer.screen.look.scene;
    const element = ids.indexOf(Number(input.value.replaceAll(",", "")));
    const refusal = isPartial ? "Only the worst elements are in this report." : "This mesh has no such element.";
    input.setCustomValidity(element === NO_ELEMENT ? refusal : "");
    if (input.reportValidity()) viewer.goTo(element);
  });
}

async function viewerOf(data: PageData): Promise<Viewer<Cells>> {
  if (data.dimension === 3) {
    const volumes = data.meshes.map((mesh: PackedVolume): Promise<VolumeScene> => unpackVolume(mesh, data));
    return new VolumeViewer(canvas, data, await Promise.all(volumes));
  }
  const scenes = data.meshes.map((mesh: PackedMesh): Promise<Scene> => unpackScene(mesh, data));
  return new PlaneViewer(canvas, data, await Promise.all(scenes));
}

async function start(): Promise<void> {
  const viewer = await viewerOf(JSON.parse(byId("data", HTMLScriptElement).text));
  listenToGestures(canvas, viewer.screen, (element: number): void => viewer.select(element));
  listenToKeys(viewer);
  listenToLinks(viewer);
  listenToSearch(viewer);
}

start().catch((error: unknown): void => {
  byId("status", HTMLElement).textContent = `This browser cannot show the mesh: ${error}`;
  reportError(error);
});
