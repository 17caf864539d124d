// The second thread of the command line. It validates a large mesh while the first one analyzes it.

import { parentPort, workerData } from "node:worker_threads";
import { seamWarnings } from "../pipeline/input/seam-check.ts";

parentPort?.postMessage(seamWarnings(workerData, false));
