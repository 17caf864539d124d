import { counted } from "../../base/numbers.ts";
import type { Progress } from "../../pipeline/options.ts";

const REDRAW_MILLISECONDS = 100;
const ERASE_LINE = "\r\x1b[K";

/** The part of a stream that the line needs. */
export interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that is redrawn in place. It stays away from pipes and log files. */
export class ProgressLine {
  private readonly screen: Screen;
  private phase?: string;
  private drawnAt = 0;

  constructor(screen: Screen) {
    this.screen = screen;
  }

  show({ phase, elements, violations }: Progress): void {
    const now = performance.now();
    if (!this.screen.isTTY || (phase === this.phase && now - this.drawnAt < REDRAW_MILLISECONDS)) return;
    this.phase = phase;
    this.drawnAt = now;
    const left = violations === undefined ? "" : `, ${counted(violations, "violation")}`;
    const text = `${phase}: ${counted(elements, "element")}${left} (${(now / 1000).toFixed(1)} s)`;
    // A line that wraps could not be erased.
    this.screen.write(ERASE_LINE + text.slice(0, (this.screen.columns || 80) - 1));
  }

  clear(): void {
    if (this.phase !== undefined) this.screen.write(ERASE_LINE);
    this.phase = undefined;
  }
}
