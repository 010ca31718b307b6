// The edge is strong enough, and the warm-up long enough, for `edge` to be trading when the page opens.
export const DEMO_SETTINGS = {
  strategy: "edge",
  forecastBars: 15,
  include: "open,high,low,volume,account",
  plantedEdge: -0.15,
};
export const DEMO_MINUTES = 3000;

export function demoNotice(plantedEdge: number, strategyName: string | undefined): string {
  const habit = plantedEdge < 0 ? "turn back" : "carry on";
  const sentences = [
    plantedEdge !== 0 && `Prices have a PLANTED EDGE (moves tend to ${habit}), so gains say nothing of real markets.`,
    strategyName !== undefined && `The strategy is ${strategyName}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
