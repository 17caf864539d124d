import { MonomeshError } from "../errors.ts";

export const EXIT_STATUS = { pass: 0, fail: 1, error: 2 } as const;

/** npm passes on the Ctrl-C that its child has already had from the terminal, so one press can arrive twice. */
const ECHO_MILLISECONDS = 1000;

/** Names from users' files must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}

export function printWarning(message: string): void {
  process.stderr.write(`warning: ${printable(message)}\n`);
}

/** A fault in the input gets its message. Only a fault in monomesh gets a stack trace. */
export function printFailure(error: unknown): void {
  if (error instanceof MonomeshError) process.stderr.write(`error: ${printable(error.message)}\n`);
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
