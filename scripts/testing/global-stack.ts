import { relative } from "node:path";
import { KafkaBroker } from "../stack/kafka-broker.js";
import { ensurePrograms, MissingPackage } from "../stack/system-packages.js";

/** Starts the one broker that the stack suites share. Each starts a Redis of its own. */
export default async function setUp(project) {
  try {
    ensurePrograms("redis-server");
    const kafka = await KafkaBroker.start({ isBrief: true });
    project.provide("brokers", kafka.address);
    return () => kafka.remove();
  } catch (error) {
    if (!(error instanceof MissingPackage)) throw error;
    const { testFiles } = await project.globTestFiles();
    const suites = testFiles.map((file) => `  ${relative(project.config.root, file)}`).join("\n");
    const report = `${error.message}\nThese suites need it, and are skipped:\n${suites}`;
    if (process.env.CI === "true") throw new Error(`${report}\nWith CI=true a skip is a failure.`, { cause: error });
    return () => console.error(report);
  }
}
