// This is the second thread of a `JsonLinesOutput`. It says that it is ready, and then answers rows with their text.
import { parentPort } from "node:worker_threads";
import { JsonWriter } from "../../../runtime/encoding/json-writer.js";
import { unpackRows, type PackedRows } from "./packed-rows.js";

const json = new JsonWriter();
parentPort!.on("message", (packed: PackedRows) => {
  const { buffer } = new Uint8Array(json.lines(unpackRows(packed)));
  parentPort!.postMessage(buffer, [buffer]);
});
parentPort!.postMessage("ready");
