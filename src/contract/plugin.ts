import type { Condition } from "./condition.ts";
import type { Reader, Writer } from "./format.ts";
import type { Reporter } from "./reporter.ts";
import type { Scheme } from "./scheme.ts";
import type { Step } from "./step.ts";

/** What a plugin contributes. The bundled ones have this same shape. */
export interface Plugin {
  /** For messages. */
  readonly name: string;
  /** Reported under every scheme, after the scheme's own. Repair can aim at them. */
  readonly conditions?: readonly Condition[];
  readonly schemes?: readonly Scheme[];
  readonly readers?: readonly Reader[];
  readonly writers?: readonly Writer[];
  readonly reporters?: readonly Reporter[];
  readonly steps?: readonly Step[];
}
