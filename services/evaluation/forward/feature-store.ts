const CHUNK_NUMBERS = 1 << 22;

/** Rows of one length, kept in chunks so that growing copies nothing. */
export class FeatureStore {
  private readonly chunks: Float32Array[] = [];
  private readonly rowsPerChunk: number;
  private count = 0;

  constructor(private readonly rowLength: number) {
    this.rowsPerChunk = Math.ceil(CHUNK_NUMBERS / rowLength);
  }

  /** Appends one row or several, and returns the index of the first. */
  add(rows: Float32Array): number {
    const { rowLength, rowsPerChunk } = this;
    const first = this.count;
    for (let start = 0; start < rows.length; start += rowLength, this.count++) {
      if (this.count % rowsPerChunk === 0) this.chunks.push(new Float32Array(rowsPerChunk * rowLength));
      const row = rows.length === rowLength ? rows : rows.subarray(start, start + rowLength);
      this.chunks.at(-1)!.set(row, (this.count % rowsPerChunk) * rowLength);
    }
    return first;
  }

  gather(indices: ArrayLike<number>): Float32Array {
    const { rowLength, rowsPerChunk } = this;
    const gathered = new Float32Array(indices.length * rowLength);
    // Rows that lie side by side are copied at once.
    for (let place = 0, runLength; place < indices.length; place += runLength) {
      const first = indices[place]!;
      const offset = first % rowsPerChunk;
      for (runLength = 1; offset + runLength < rowsPerChunk && indices[place + runLength] === first + runLength;)
        runLength++;
      const chunk = this.chunks[Math.floor(first / rowsPerChunk)]!;
      gathered.set(chunk.subarray(offset * rowLength, (offset + runLength) * rowLength), place * rowLength);
    }
    return gathered;
  }
}
