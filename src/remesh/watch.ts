import type { RemeshProgress, RemeshSettings } from "../contract/remeshing.ts";

/** Work goes on this long between chances for the caller to draw progress or to cancel. */
const SLICE_MILLISECONDS = 80;

/** Keeps the time limit, and lets the event loop run during long work. */
export class Watch {
  /** Why work must stop, once it must. */
  stopped: "time-limit" | "cancelled" | undefined;
  private readonly settings: RemeshSettings;
  private nextPause: number = performance.now() + SLICE_MILLISECONDS;

  constructor(settings: RemeshSettings) {
    this.settings = settings;
  }

  /** Whether the time is up, for work that cannot pause. */
  isOverdue(): boolean {
    return performance.now() >= this.settings.deadline;
  }

  /** Whether work may go on. */
  async proceed(progress: RemeshProgress): Promise<boolean> {
    const { signal, onProgress } = this.settings;
    if (performance.now() >= this.nextPause) {
      onProgress?.(progress);
      await new Promise((resume: (value: unknown) => void): unknown => setTimeout(resume));
      this.nextPause = performance.now() + SLICE_MILLISECONDS;
    }
    if (signal?.aborted === true) this.stopped ??= "cancelled";
    if (this.isOverdue()) this.stopped ??= "time-limit";
    return this.stopped === undefined;
  }
}
