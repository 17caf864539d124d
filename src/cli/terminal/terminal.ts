import { MonomeshError } from "../../base/errors.ts";
import type { Batch } from "../../result/batch.ts";

export const EXIT_STATUS = { pass: 0, fail: 1, error: 2 } as const;

/** `--fail-over` takes the verdict's place. */
export function exitStatusOf({ verdict, failOver }: Pick<Batch, "verdict" | "failOver">): number {
  if (failOver === undefined) return EXIT_STATUS[verdict];
  return failOver.exceeded > 0 ? EXIT_STATUS.fail : EXIT_STATUS.pass;
}

/** npm passes on the Ctrl-C that its child has already had from the terminal, so one press can arrive twice. */
const ECHO_MILLISECONDS = 1000;

/** Names from users' files must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

const COLOURS = { red: 31, green: 32, yellow: 33 } as const;

/** Bold and in colour on a terminal, unless NO_COLOR or the terminal's kind says otherwise. */
function coloured(text: string, colour: keyof typeof COLOURS, { isTTY }: { readonly isTTY?: boolean }): string {
  const { NO_COLOR, TERM } = process.env;
  return isTTY && !NO_COLOR && TERM !== "dumb" ? `\x1b[1;${COLOURS[colour]}m${text}\x1b[0m` : text;
}

export function emphasisFor(verdict: "pass" | "fail"): (headline: string) => string {
  return (headline: string): string => coloured(headline, verdict === "pass" ? "green" : "red", process.stdout);
}

export function printError(message: string): void {
  process.stderr.write(`${coloured("error:", "red", process.stderr)} ${printable(message)}\n`);
}

export function printWarning(message: string): void {
  process.stderr.write(`${coloured("warning:", "yellow", process.stderr)} ${printable(message)}\n`);
}

/** A fault in the input gets its message. Only a fault in monomesh gets a stack trace. */
export function printFailure(error: unknown): void {
  if (error instanceof MonomeshError) printError(error.message);
  else process.stderr.write(`internal error: ${error instanceof Error ? error.stack : error}\n`);
}

/** A reader such as `head` may leave early; the exit status still gives the verdict. */
export function ignoreClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException): void => {
      if (error.code !== "EPIPE") throw error;
    });
  }
}

/** A signal that the first Ctrl-C aborts. A later one ends the process as usual. */
export function abortOnInterrupt(): AbortSignal {
  const controller = new AbortController();
  const onInterrupt = (): void => {
    controller.abort();
    setTimeout((): unknown => process.off("SIGINT", onInterrupt), ECHO_MILLISECONDS).unref();
  };
  process.on("SIGINT", onInterrupt);
  return controller.signal;
}
