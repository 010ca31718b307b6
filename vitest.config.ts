import { defineConfig } from "vitest/config";

const STACK_SUITES = "{services,scripts,deploy,grafana}/**/*.stack.test.ts";

export default defineConfig({
  test: {
    testTimeout: 180_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Loading the libraries afresh for each file would take longer than most of their tests.
    isolate: false,
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      {
        extends: true,
        test: { name: "unit", include: ["{services,scripts,deploy,grafana}/**/*.test.ts"], exclude: [STACK_SUITES] },
      },
      {
        extends: true,
        test: { name: "stack", include: [STACK_SUITES], globalSetup: "scripts/testing/global-stack.ts" },
      },
    ],
  },
});
