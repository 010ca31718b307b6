import { mkdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { healthOf, PartitionHost, stopHosts } from "../host/partition-host.js";
import type { Health, HostSettings, PartitionSetup } from "../host/partition-setup.js";
import type { StorageTerms } from "../recovery/recovery-plan.js";
import type { Logger } from "../logger.js";
import { ServiceMetrics } from "../metrics/service-metrics.js";
import { untilAborted } from "../waiting.js";
import type { Gateway, Service } from "../service.js";
import { syncFolder } from "../../core/files/sync-folder.js";
import { viaDisk } from "./disk.js";
import { FileViews } from "./file-views.js";
import { lockFolder } from "./folder-lock.js";
import { JournalLog, JOURNALS } from "./journal-log.js";
import { storesIn } from "./partition-folder.js";

const FOLDER_TERMS: StorageTerms = {
  snapshotLocation: "the folder",
  whyNoOffset: "its results are gone",
  whyRewound: "its results were cut short",
  restoreOffset: "restore the whole folder from one backup",
};

export interface EmbeddedSettings extends HostSettings {
  readonly folder: string;
  /** Each journal is trimmed once it is larger than this. */
  readonly journalBytes: number;
}

interface PipelineStorage {
  readonly pipeline: Pipeline;
  readonly folder: string;
  readonly log: JournalLog;
  readonly views: FileViews;
}

/**
 * A service with no broker. It runs the same hosts as on Kafka, with one partition for each pipeline, stored in a
 * folder.
 */
export class EmbeddedService implements Service {
  readonly metrics: ServiceMetrics;
  readonly gateways: readonly Gateway[];
  private hosts: PartitionHost[] = [];

  static async prepare(
    pipelines: readonly Pipeline[],
    settings: EmbeddedSettings,
    logger: Logger,
  ): Promise<EmbeddedService> {
    const { folder } = settings;
    await viaDisk(
      folder,
      makeFolder(folder).then(() => lockFolder(folder)),
    );
    const storage = await Promise.all(pipelines.map((pipeline) => openFolder(pipeline, settings)));
    return new EmbeddedService(storage, settings, logger);
  }

  private constructor(
    private readonly storage: readonly PipelineStorage[],
    private readonly settings: EmbeddedSettings,
    private readonly logger: Logger,
  ) {
    this.metrics = new ServiceMetrics(storage.map(({ pipeline }) => pipeline));
    this.gateways = storage.map(({ pipeline, log, views }) => ({
      pipeline,
      views,
      append: (events) => log.events.append(events),
      boundsOf: async (kind) => [await log.bounds(kind)],
      read: (kind, _, fromOffset) => log.read(fromOffset, kind),
      partitionOf: () => 0,
    }));
  }

  get health(): Health {
    return this.hosts.length > 0 ? healthOf(this.hosts) : { isReady: false };
  }

  async run(signal: AbortSignal): Promise<void> {
    const failure = new AbortController();
    this.hosts = this.storage.map((storage) => new PartitionHost(this.setupOf(storage)));
    for (const host of this.hosts) host.stopped.catch((error: unknown) => failure.abort(error));
    await untilAborted(signal, failure.signal);
    await stopHosts(this.hosts.splice(0));
    failure.signal.throwIfAborted();
  }

  private setupOf({ pipeline, folder, log, views }: PipelineStorage): PartitionSetup {
    const logger = this.logger.child({ pipeline: pipeline.name });
    return {
      name: folder,
      pipeline,
      partitionCount: 1,
      settings: this.settings,
      storageTerms: FOLDER_TERMS,
      ...storesIn(folder, log),
      views,
      metrics: this.metrics.ofPartition(pipeline, 0, logger),
      logger,
      acquireLog: () => Promise.resolve(log),
      declareKeys: () => Promise.resolve([]),
    };
  }
}

async function openFolder(pipeline: Pipeline, settings: EmbeddedSettings): Promise<PipelineStorage> {
  const folder = join(settings.folder, pipeline.name);
  for (const name of JOURNALS) await viaDisk(folder, makeFolder(join(folder, name)));
  const log = await JournalLog.open(folder, pipeline.name, settings.journalBytes);
  return { pipeline, folder, log, views: await FileViews.open(join(folder, "view.jsonl")) };
}

/** Creates a folder and its missing parents, and syncs them so that they outlast a power cut. */
async function makeFolder(path: string): Promise<void> {
  const firstMade = await mkdir(resolve(path), { recursive: true });
  if (firstMade === undefined) return;
  for (let made = resolve(path); made.length >= firstMade.length; made = dirname(made)) await syncFolder(dirname(made));
}
