import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";

const DEBIAN_POSTGRES = "/usr/lib/postgresql";

const PACKAGES = {
  java: { debian: "default-jre-headless", homebrew: "openjdk", probe: ["-version"] },
  javac: { debian: "default-jdk-headless", homebrew: "openjdk", probe: ["-version"] },
  openssl: { debian: "openssl", homebrew: "openssl", probe: ["version"] },
  mvn: { debian: "maven", homebrew: "maven", probe: ["--version"] },
  "redis-server": { debian: "redis-server", homebrew: "redis", probe: ["--version"] },
  prometheus: { debian: "prometheus", homebrew: "prometheus", probe: ["--version"] },
  promtool: { debian: "prometheus", homebrew: "prometheus", probe: ["--version"] },
  python3: { debian: "python3-venv", homebrew: "python", probe: ["-c", "import ensurepip"] },
  "g++": { debian: "g++", homebrew: "gcc", probe: ["--version"] },
  make: { debian: "make", homebrew: "make", probe: ["--version"] },
  chromium: { debian: "chromium", homebrew: "chromium", probe: ["--version"] },
  nginx: { debian: "nginx-light", homebrew: "nginx", probe: ["-v"] },
  "prometheus-alertmanager": { debian: "prometheus-alertmanager", homebrew: "alertmanager", probe: ["--version"] },
  postgres: { debian: "postgresql", homebrew: "postgresql", probe: ["--version"] },
  amtool: { debian: "prometheus-alertmanager", homebrew: "alertmanager", probe: ["--version"] },
  unzip: { debian: "unzip", homebrew: "unzip", probe: ["-v"] },
} as const;

export type Program = keyof typeof PACKAGES;

/** A program is not installed. The message gives the command that installs it. */
export class MissingPackage extends Error {}

/** Installs the programs that are missing, where that needs nobody's permission: as root, or through sudo in CI. */
export function ensurePrograms(...programs: Program[]): void {
  const missing = (): Program[] => programs.filter((program) => !succeeds(pathOf(program), ...PACKAGES[program].probe));
  const packages = missing().map((program) => PACKAGES[program].debian);
  if (packages.length === 0) return;

  const asRoot = process.getuid?.() === 0 ? ["env"] : process.env.CI === "true" ? ["sudo", "-n"] : undefined;
  if (asRoot && succeeds("apt-get", "--version")) {
    console.error(`Installing ${packages.join(", ")}.`);
    const [command, ...prefix] = [
      ...asRoot,
      "DEBIAN_FRONTEND=noninteractive",
      "apt-get",
      "-qq",
      "-o",
      "DPkg::Lock::Timeout=300",
    ];
    spawnSync(command, [...prefix, "update"], { stdio: ["ignore", "ignore", 2] });
    spawnSync(command, [...prefix, "install", "-y", "--no-install-recommends", ...packages], {
      stdio: ["ignore", "ignore", 2],
    });
  }

  const left = missing();
  if (left.length === 0) return;
  const line =
    process.platform === "darwin"
      ? `brew install ${left.map((program) => PACKAGES[program].homebrew).join(" ")}`
      : `sudo apt-get install ${left.map((program) => PACKAGES[program].debian).join(" ")}`;
  throw new MissingPackage(`Cannot find or install ${left.join(", ")}. Run: ${line}`);
}

/** Debian keeps PostgreSQL's programs off the PATH, in a folder for each version. */
export function pathOf(program: string): string {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES) : [];
  const paths = versions
    .sort((a, b) => Number(b) - Number(a))
    .map((each) => `${DEBIAN_POSTGRES}/${each}/bin/${program}`);
  return paths.find((path) => existsSync(path)) ?? program;
}

function succeeds(program: string, ...args: string[]): boolean {
  return spawnSync(program, args, { stdio: "ignore" }).status === 0;
}
