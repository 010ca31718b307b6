/**
 * Builds PromQL that stays right with several replicas, and after a partition moves. Metric names are given without
 * `signalbox_`.
 */

export function series(name: string, ...matchers: string[]): string {
  return `signalbox_${name}{${['job="$job"', ...matchers].join(", ")}}`;
}

/** Selects a partition's gauge. While the partition moves two replicas may report it, and it must count once. */
export function gauge(name: string, labels: readonly string[] = [], ...matchers: string[]): string {
  return `max by (${["pipeline", "partition", ...labels].join(", ")}) (${series(name, ...matchers)})`;
}

/** Sums a gauge over the partitions. */
export function total(name: string, labels: readonly string[] = []): string {
  return `sum by (${labels.join(", ")}) (${gauge(
    name,
    labels.filter((label) => label !== "pipeline"),
  )})`;
}

/**
 * Averages a score over the partitions, weighted by the gauge `weights`. `shared` are the labels that the weights have
 * too.
 */
export function weightedMean(
  name: string,
  by: readonly string[],
  weights: string,
  shared: readonly string[] = [],
  ...matchers: string[]
): string {
  const scores = gauge(name, [...new Set([...by, ...shared])], ...matchers);
  const weighted = (values: string): string =>
    `sum by (${by.join(", ")}) (${values} * on (${["partition", ...shared].join(", ")}) group_left () ${gauge(weights, shared)})`;
  return `${weighted(scores)} / ${weighted(`(${scores} * 0 + 1)`)}`;
}

/** A counter belongs to its replica, so each one's rate is taken before they are added. */
export function perSecond(name: string, ...by: string[]): string {
  return `sum by (${by.join(", ")}) (rate(${series(name)}[$__rate_interval]))`;
}

/** The rate is taken over five minutes, so that bars which all come on the minute do not draw a sawtooth. */
export function perMinute(name: string, by: readonly string[], ...matchers: string[]): string {
  return `60 * sum by (${by.join(", ")}) (rate(${series(name, ...matchers)}[5m]))`;
}

export function quantile(share: number, histogram: string, ...by: string[]): string {
  return `histogram_quantile(${share}, sum by (${["le", ...by].join(", ")}) (rate(${series(`${histogram}_bucket`)}[5m])))`;
}
