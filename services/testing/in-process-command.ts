import { vi } from "vitest";
import { runProgram } from "../cli/program.js";

/** Runs a command in this process, which is far quicker than starting one. Calls must not overlap. */
export async function signalboxInProcess(args) {
  const written = { stdout: "", stderr: "" };
  const spies = Object.keys(written).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      written[name] += text;
      return true;
    }),
  );
  try {
    const code = await runProgram(args.map(String));
    return { code, ...written };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
