import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/bootstrap.js";

const COMMIT = "295b91f";

/** Returns the first release's command, which is built from the repository's history the first time. */
export function firstReleaseCommand(): string {
  const folder = join(ROOT, ".cache", `signalbox-${COMMIT}`);
  const command = join(folder, "dist/cli/main.js");
  if (!existsSync(command)) {
    mkdirSync(folder, { recursive: true });
    const archive = execFileSync("git", ["archive", COMMIT], { cwd: ROOT, maxBuffer: Infinity });
    execFileSync("tar", ["-x"], { cwd: folder, input: archive });
    execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder, stdio: ["ignore", 2, 2] });
  }
  return command;
}
