import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const globalSetup = "test/support/build-package.ts";
const LONG = "test/**/*.long.test.ts";

export default defineConfig({
  resolve: {
    alias: [
      { find: /^monomesh\/core$/, replacement: source("src/core.ts") },
      { find: /^monomesh$/, replacement: source("test/support/bundled.ts") },
      { find: /^#node-files$/, replacement: source("src/io/node-files.ts") },
    ],
  },
  test: {
    // Only a guard against hangs: speed is the benchmark's business.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The default leaves a core idle, which on two cores is half.
    maxWorkers: "100%",
    // Files share their modules, which then need to be loaded and optimised only once a worker.
    isolate: false,
    restoreMocks: true,
    server: { deps: { external: [/monomesh-\w+\/dist\//] } },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: ["test/peers/**", "test/package/**", LONG],
          globalSetup,
        },
      },
      { extends: true, test: { name: "long", include: [LONG], globalSetup } },
      { extends: true, test: { name: "peers", include: ["test/peers/**/*.test.ts"], globalSetup } },
      { extends: true, test: { name: "package", include: ["test/package/**/*.test.ts"] } },
    ],
  },
});
