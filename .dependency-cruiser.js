/** Code in `folder` may import only itself, the errors, and `others`. */
function mayImport(folder, ...others) {
  return {
    name: `${folder}-imports`,
    severity: "error",
    from: { path: `^services/${folder}/` },
    to: { path: "^services/", pathNot: `^services/(core/errors\\.ts|(${[folder, ...others].join("|")})/)` },
  };
}

/** The reports draw with the page's copy of ECharts and its theme, which must lie where the page is served from. */
const CHART_FOLDERS = ["web/page/vendor", "web/page/chart-theme"];

export default {
  forbidden: [
    mayImport("core"),
    mayImport("core/state"),
    mayImport("core/text"),
    mayImport("core/time"),
    mayImport("core/options"),
    mayImport("core/flat-json", "core/time"),
    mayImport("core/contract", "core/state", "core/time"),
    mayImport("learn", "core"),
    mayImport("io/tables", "core"),
    mayImport("io/feeds", "core"),
    mayImport("io/sinks", "core", "io/feeds"),
    mayImport("evaluation", "core", "learn", "io/tables", ...CHART_FOLDERS),
    mayImport("evaluation/html", "core/text", ...CHART_FOLDERS),
    mayImport("define", "core", "io/tables", "evaluation"),
    {
      name: "pipeline-imports",
      severity: "error",
      from: { path: "^services/pipelines/([^/]+)/" },
      to: { path: "^services/", pathNot: "^services/(pipelines/($1|price-tables)|core|learn|io|evaluation|define)/" },
    },
    mayImport("runtime", "core"),
    mayImport("web", "core", "io/tables", "runtime"),
    mayImport("web/page"),
    {
      name: "pipelines-only-in-the-list",
      severity: "error",
      from: { path: "^services/cli/", pathNot: "^services/cli/pipelines\\.ts$" },
      to: { path: "^services/pipelines/" },
    },
    {
      name: "known-folder",
      severity: "error",
      from: { path: "^services/(?!(core|learn|io|evaluation|define|pipelines|runtime|web|cli)/)[^/]+/" },
      to: {},
    },
    ...Object.entries({ kafkajs: "kafka", ioredis: "redis", "prom-client": "metrics" }).map(([library, adapter]) => ({
      name: `${library}-behind-its-adapter`,
      severity: "error",
      from: { path: "^services/", pathNot: `^services/runtime/${adapter}/` },
      to: { path: `node_modules/${library}/` },
    })),
    // A circle of types counts too: it costs nothing at run time, but neither file can be read alone.
    { name: "no-cycle", severity: "error", from: {}, to: { circular: true } },
    { name: "resolvable", severity: "error", from: {}, to: { couldNotResolve: true } },
    // The build copies the page's libraries.
    {
      name: "no-development-tool",
      severity: "error",
      from: { path: "^services/", pathNot: "^services/web/page/vendor/" },
      to: { dependencyTypes: ["npm-dev"] },
    },
  ],
  options: {
    exclude: "\\.test\\.ts$|/testing/",
    doNotFollow: "node_modules",
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
