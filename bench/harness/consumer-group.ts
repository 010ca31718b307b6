import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { COMMAND, ROOT } from "../../scripts/bootstrap.js";
import { kafkaClassPath } from "../../scripts/stack/kafka-jars.js";
import { withAdmin } from "../../services/runtime/kafka/client.js";
import { prepareOutputTopics, topicsOf } from "../../services/runtime/kafka/topics.js";
import type { BenchOptions } from "../benchmark.js";
import { usageProbe, type Usage } from "./processes.js";
import type { InputTopic } from "./stack.js";
import { firstReleaseCommand } from "./first-release.js";
import { peerCommand } from "./python.js";

const POLL_MS = 100;

export type Program = "signalbox" | "first-release" | "kafkajs" | "kafka-streams" | "relay";

/** A new consumer group on a topic, with output topics of its own. */
export class ConsumerGroup {
  readonly id = randomUUID();

  constructor(
    private readonly bench: BenchOptions,
    readonly input: InputTopic,
  ) {}

  get outputTopic(): string {
    return `${this.id}.${this.input.pipeline}.signals`;
  }

  async start(program: Program, flags: readonly string[] = []): Promise<Member> {
    const { stack, pipeline, prefix, sender, name } = this.input;
    const topics = topicsOf(pipeline, { topicPrefix: prefix, outputPrefix: `${this.id}.` });
    await prepareOutputTopics(stack.client.kafka, topics, sender.partitionCount);
    const peerArgs = [stack.brokers, this.id, name, this.outputTopic];
    const { nodeFlags, usage } = usageProbe(this.bench);
    switch (program) {
      case "signalbox":
      case "first-release":
        return new Member(usage, process.execPath, [
          ...[...nodeFlags, program === "signalbox" ? COMMAND : firstReleaseCommand()],
          ...["serve", pipeline, "--brokers", stack.brokers, "--redis", stack.redis.url],
          ...["--port", "0", "--group", this.id, "--topic-prefix", prefix, "--output-prefix", `${this.id}.`, ...flags],
        ]);
      case "kafkajs":
        return new Member(usage, process.execPath, [
          ...["--import", "tsx", join(ROOT, "bench/peers/kafkajs-pass-through.ts"), ...peerArgs],
        ]);
      case "relay": {
        const [python, script] = peerCommand("latency.py");
        return new Member(usage, python, [script, stack.brokers, name, this.outputTopic, "--relay"]);
      }
      case "kafka-streams":
        return new Member(usage, "java", [
          ...["-XX:+UseSerialGC", "-Dorg.slf4j.simpleLogger.defaultLogLevel=error", "-cp", kafkaClassPath()],
          ...[join(ROOT, "bench/peers/StreamsPassThrough.java"), ...peerArgs, this.bench.scratch],
        ]);
    }
  }

  /** Returns the seconds from when the member got its partitions until all the input was committed. */
  caughtUp(member: Member): Promise<number> {
    const { input, id } = this;
    return withAdmin(input.stack.client.kafka, async (admin) => {
      for (;;) {
        await setTimeout(POLL_MS);
        member.assertRunning();
        const { ownedMs } = member;
        if (ownedMs === Infinity) continue;
        const [topic] = await admin.fetchOffsets({ groupId: id, topics: [input.name] });
        const committed = topic!.partitions.reduce((sum, { offset }) => sum + Math.max(0, Number(offset)), 0);
        if (committed === input.eventCount) return (performance.now() - ownedMs) / 1000;
      }
    });
  }
}

/**
 * A process in a consumer group. Each program prints "Joined the group" on standard error when it gets its partitions.
 */
export class Member {
  ownedMs = Infinity;
  private lastLine = "";
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;

  constructor(
    /** Returns the memory and CPU time used. It works only for signalbox, and only once the process has stopped. */
    readonly usage: () => Usage,
    command: string,
    args: readonly string[],
  ) {
    this.child = spawn(command, args, { stdio: ["ignore", "ignore", "pipe"] });
    this.exited = once(this.child, "exit");
    const killIfLeft = (): boolean => this.child.kill("SIGKILL");
    process.once("exit", killIfLeft);
    this.child.once("exit", () => process.off("exit", killIfLeft));
    createInterface(this.child.stderr!).on("line", (line) => {
      if (line.includes("Joined the group")) this.ownedMs = Math.min(this.ownedMs, performance.now());
      this.lastLine = line;
    });
  }

  assertRunning(): void {
    if (this.child.exitCode !== null) throw new Error(`A member stopped: ${this.lastLine}`);
  }

  async stop(signal: "SIGTERM" | "SIGKILL" = "SIGTERM"): Promise<void> {
    this.child.kill(signal);
    await this.exited;
  }
}
