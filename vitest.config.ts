import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const STACK_SUITES = "{services,scripts,deploy,grafana}/**/*.stack.test.ts";

/** The suites in `scripts/` take minutes, and one that began last would leave a core idle. */
class LongestFirst extends BaseSequencer {
  override async sort(suites: TestSpecification[]): Promise<TestSpecification[]> {
    const isLong = ({ moduleId }: TestSpecification): number => Number(/scripts.(install|chaos)/.test(moduleId));
    return (await super.sort(suites)).sort((a, b) => isLong(b) - isLong(a));
  }
}

export default defineConfig({
  test: {
    testTimeout: 180_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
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
