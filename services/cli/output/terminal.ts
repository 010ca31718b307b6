import { once } from "node:events";
import { fixed } from "../../core/text/number-format.js";
import { printableLines } from "../../core/text/printable.js";

const REDRAW_MS = 250;
const LOG_EVERY_MS = 10_000;
const CLEAR_LINE = "\r\u001b[K";

/** Writes results to standard output. It waits for a slow reader, so that memory stays flat. */
export async function writeOut(text: string | Buffer): Promise<void> {
  if (text.length === 0) return;
  if (process.stdout.isTTY) clearProgress();
  if (!process.stdout.write(text)) await once(process.stdout, "drain");
}

export function writeLines(lines: readonly string[]): Promise<void> {
  return writeOut([...lines, ""].join("\n"));
}

/** Writes anything that is not a result to standard error. It may quote a file, so control characters are escaped. */
export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${printableLines(text)}\n`);
}

let isProgressShown = false;

let loggedMs = performance.now();

/** Shows progress in place on a terminal, and elsewhere as a line now and then. */
export function showProgress(text: string): void {
  showStatus(text);
  if (process.stderr.isTTY || performance.now() - loggedMs < LOG_EVERY_MS) return;
  loggedMs = performance.now();
  note(text);
}

/** Shows a line that the next one replaces, on a terminal only. */
function showStatus(text: string): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(CLEAR_LINE + text);
  isProgressShown = true;
}

function clearProgress(): void {
  if (isProgressShown) process.stderr.write(CLEAR_LINE);
  isProgressShown = false;
}

/** Counts a job's events and, on a terminal, shows the count once the job has run long enough to need it. */
export class Progress {
  count = 0;
  private readonly startedMs = performance.now();
  private drawnMs = this.startedMs;

  constructor(private readonly verb: string) {}

  get seconds(): number {
    return (performance.now() - this.startedMs) / 1000;
  }

  advance(events: number): void {
    this.count += events;
    if (performance.now() - this.drawnMs < REDRAW_MS) return;
    this.drawnMs = performance.now();
    showStatus(`${this.verb} ${fixed(this.count, 0)} events, ${fixed(this.count / this.seconds, 0)} a second`);
  }
}

// Under npm, one Ctrl-C arrives several times: from the terminal, and from each parent.
const SAME_INTERRUPT_MS = 1000;
const EXIT_INTERRUPTED = 130;

/** Returns a signal that the first Ctrl-C or SIGTERM aborts. A later one ends the process at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let firstMs = Infinity;
  for (const name of ["SIGINT", "SIGTERM"]) {
    process.on(name, () => {
      if (performance.now() - firstMs > SAME_INTERRUPT_MS) process.exit(EXIT_INTERRUPTED);
      firstMs = Math.min(firstMs, performance.now());
      controller.abort();
    });
  }
  return controller.signal;
}
