const SHARED = "state|time|stream|learn|tables|feeds|html|evaluation";
const HOSTS = "runtime|web|cli";
// Any other folder is a pipeline, so a new one needs no line here.
const PIPELINE = `^services/(?!(?:${SHARED}|${HOSTS}|testing)/)([^/]+)/`;

/** Code in `folder` may import only itself, the errors, and `others`. */
function mayImport(folder, ...others) {
  return {
    name: `${folder}-imports`,
    severity: "error",
    from: { path: `^services/${folder}/` },
    to: { path: "^services/", pathNot: `^services/(errors\\.ts|(${[folder, ...others].join("|")})/)` },
  };
}

export default {
  forbidden: [
    mayImport("state"),
    mayImport("time"),
    mayImport("learn", "state"),
    mayImport("stream", "state", "time"),
    mayImport("tables", "stream", "time"),
    mayImport("feeds", "stream", "time"),
    mayImport("html", "tables"),
    mayImport("evaluation", "html", "learn", "stream", "state", "tables", "time"),
    mayImport("runtime", "stream", "state", "time"),
    mayImport("web", "runtime", "stream", "tables", "time"),
    mayImport("web/page"),
    {
      name: "pipeline-imports",
      severity: "error",
      from: { path: PIPELINE },
      to: { path: "^services/", pathNot: `^services/(errors\\.ts|($1|${SHARED})/)` },
    },
    ...Object.entries({ kafkajs: "kafka", ioredis: "redis", "prom-client": "metrics" }).map(([library, adapter]) => ({
      name: `${library}-behind-its-adapter`,
      severity: "error",
      from: { pathNot: `^services/runtime/${adapter}/` },
      to: { path: `node_modules/${library}/` },
    })),
    {
      name: "no-cycle",
      severity: "error",
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    },
    { name: "resolvable", severity: "error", from: {}, to: { couldNotResolve: true } },
    // The build copies the page's libraries.
    {
      name: "no-development-tool",
      severity: "error",
      from: { pathNot: "^services/web/page/vendor/" },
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
