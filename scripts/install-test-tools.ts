// Installs what the slow and stack suites need before they start, so that no two of them race to install it.
import { deploymentTools } from "./stack/deployment-tools.js";
import { kafkaClassPath } from "./stack/kafka-jars.js";
import { ensurePrograms, MissingPackage } from "./stack/system-packages.js";
import { ensureTensorflowAddon } from "./stack/tensorflow-addon.js";

for (const install of [
  () =>
    ensurePrograms("redis-server", "prometheus", "javac", "openssl", "chromium", "nginx", "prometheus-alertmanager"),
  () => ensurePrograms("postgres"),
  kafkaClassPath,
  deploymentTools,
  ensureTensorflowAddon,
]) {
  try {
    install();
  } catch (error) {
    // A test that needs the missing package names it, and is skipped or fails.
    if (!(error instanceof MissingPackage)) throw error;
  }
}
