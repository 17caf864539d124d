import type { Cells } from "./scene.ts";
import type { Display } from "./viewer.ts";

/** A press that moves fewer pixels is a click. */
const CLICK_TRAVEL = 5;
/** For so many milliseconds after the page has scrolled, the wheel goes on scrolling it. */
const SCROLL_CARRY = 300;
const PIXELS_PER_LINE = 30;

interface Grip {
  readonly x: number;
  readonly y: number;
  /** The distance between two fingers, or else 0. */
  readonly span: number;
}

function gripOf(pointers: ReadonlyMap<number, DOMPoint>): Grip {
  const [first, second = first] = pointers.values();
  const span = Math.hypot(second.x - first.x, second.y - first.y);
  return { x: (first.x + second.x) / 2, y: (first.y + second.y) / 2, span };
}

/** Dragging pans or turns, and with Shift or two fingers pans; the wheel, a pinch and a double click zoom; a click or a tap picks. */
export function listenToGestures(
  canvas: HTMLCanvasElement,
  screen: Display<Cells>,
  select: (element: number) => void,
): void {
  const { view } = screen;
  const pointers = new Map<number, DOMPoint>();
  let travel = 0;
  let lastScroll = Number.NEGATIVE_INFINITY;

  canvas.addEventListener("pointerdown", (event: PointerEvent): void => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, new DOMPoint(event.offsetX, event.offsetY));
    travel = pointers.size === 1 ? 0 : CLICK_TRAVEL;
  });
  canvas.addEventListener("pointermove", (event: PointerEvent): void => {
    if (!pointers.has(event.pointerId)) return;
    const from = gripOf(pointers);
    const to = gripOf(pointers.set(event.pointerId, new DOMPoint(event.offsetX, event.offsetY)));
    travel += Math.hypot(to.x - from.x, to.y - from.y);
    if (event.shiftKey || pointers.size > 1) view.pan(to.x - from.x, to.y - from.y);
    else screen.drag(to.x - from.x, to.y - from.y);
    if (from.span > 0 && to.span > 0) view.zoom(to.span / from.span, to.x, to.y);
    screen.moved();
  });
  canvas.addEventListener("pointerup", (event: PointerEvent): void => {
    if (pointers.delete(event.pointerId) && travel < CLICK_TRAVEL) select(screen.pick(event.offsetX, event.offsetY));
  });
  canvas.addEventListener("pointercancel", (event: PointerEvent): void => void pointers.delete(event.pointerId));
  canvas.addEventListener("dblclick", (event: MouseEvent): void => {
    view.zoom(3, event.offsetX, event.offsetY);
    screen.moved();
  });
  window.addEventListener("wheel", (event: WheelEvent): void => {
    if (!event.defaultPrevented) lastScroll = event.timeStamp;
  });
  const zoomByWheel = (event: WheelEvent): void => {
    if (event.timeStamp - lastScroll < SCROLL_CARRY) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE);
    view.zoom(2 ** (-pixels / 200), event.offsetX, event.offsetY);
    screen.moved();
  };
  canvas.addEventListener("wheel", zoomByWheel, { passive: false });
}
