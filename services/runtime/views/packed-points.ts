import { isPlainObject, JsonWriter } from "../encoding/json-writer.js";

const json = new JsonWriter();
const MAX_LAYOUTS = 100;

/** A point's fields, and which of them hold numbers. */
type Layout = readonly { readonly name: string; readonly isNumber: boolean }[];

const layouts = new Map<string, Layout>();
let lastLayout: Layout = [];

// Points are gathered in these and then copied, so that no array is left with room to grow.
const gatheredNumbers = [NaN];
const gatheredOthers: unknown[] = [];
let [numberCount, otherCount] = [0, 0];

/**
 * History points that wait to be written. In a backlog most are pushed out by newer ones before that, so they become JSON
 * only when asked. Until then they lie in two arrays, which cost the garbage collector far less than an object for each.
 */
export class PackedPoints {
  readonly count: number;
  private readonly numbers: number[];
  /** For each point, its layout and then its other values. A point that is not flat has its JSON instead. */
  private readonly others: unknown[];

  constructor(points: readonly unknown[]) {
    numberCount = otherCount = 0;
    for (const point of points) gather(point);
    this.count = points.length;
    this.numbers = gatheredNumbers.slice(0, numberCount);
    this.others = gatheredOthers.slice(0, otherCount);
  }

  texts(): string[] {
    const { numbers, others } = this;
    const texts: string[] = [];
    for (let numberAt = 0, otherAt = 0; otherAt < others.length;) {
      const layout = others[otherAt++] as Layout | string;
      if (typeof layout === "string") {
        texts.push(layout);
        continue;
      }
      const point: Record<string, unknown> = {};
      for (const { name, isNumber } of layout) point[name] = isNumber ? numbers[numberAt++] : others[otherAt++];
      texts.push(json.text(point));
    }
    return texts;
  }
}

function gather(point: unknown): void {
  if (isPlainObject(point)) {
    if (gatherAs(lastLayout, point)) return;
    const layout = layoutOf(point);
    if (layout && gatherAs((lastLayout = layout), point)) return;
  }
  gatheredOthers[otherCount++] = json.text(point);
}

/** Returns false, having gathered nothing, if the point has another layout. */
function gatherAs(layout: Layout, point: Record<string, unknown>): boolean {
  let [numberAt, otherAt, index] = [numberCount, otherCount, 0];
  gatheredOthers[otherAt++] = layout;
  for (const name in point) {
    const value = point[name];
    if (value === undefined) continue;
    const field = layout[index++];
    if (field?.name !== name || !isFlat(value) || field.isNumber !== (typeof value === "number")) return false;
    if (typeof value === "number") gatheredNumbers[numberAt++] = value;
    else gatheredOthers[otherAt++] = value;
  }
  if (index < layout.length) return false;
  [numberCount, otherCount] = [numberAt, otherAt];
  return true;
}

function layoutOf(point: Record<string, unknown>): Layout | undefined {
  for (const name in point) if (name === "__proto__" || !isFlat(point[name])) return undefined;
  const fields = Object.entries(point).filter(([, value]) => value !== undefined);
  const layout = fields.map(([name, value]) => ({ name, isNumber: typeof value === "number" }));
  const id = JSON.stringify(layout);
  if (!layouts.has(id) && layouts.size < MAX_LAYOUTS) layouts.set(id, layout);
  return layouts.get(id);
}

/** Whether a value cannot change later, and has the same JSON whenever it is written. */
function isFlat(value: unknown): boolean {
  return (
    typeof value === "number" ||
    typeof value === "string" ||
    typeof value === "boolean" ||
    value === null ||
    value === undefined
  );
}
