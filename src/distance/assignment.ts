/** The Hungarian method, by shortest augmenting paths with potentials. */
export class AssignmentSolver {
  /** After `solve`: by column, its row or -1. */
  rowOf = new Int32Array();
  #rowPotential = new Float64Array();
  #columnPotential = new Float64Array();
  #slack = new Float64Array();
  #cameFrom = new Int32Array();
  #isReached = new Uint8Array();

  /** The least total cost of giving every row a column of its own. Needs rows <= columns. */
  solve(rows: number, columns: number, cost: (row: number, column: number) => number): number {
    this.#reserve(columns + 1);
    const { rowOf } = this;
    for (let column = 0; column <= columns; column++) {
      rowOf[column] = -1;
      this.#rowPotential[column] = this.#columnPotential[column] = 0;
    }
    for (let row = 0; row < rows; row++) this.#addRow(row, columns, cost);
    let total = 0;
    for (let column = 0; column < columns; column++) {
      if (rowOf[column] >= 0) total += cost(rowOf[column], column);
    }
    return total;
  }

  #addRow(row: number, columns: number, cost: (row: number, column: number) => number): void {
    const { rowOf } = this;
    const slack = this.#slack;
    const isReached = this.#isReached;
    const rowPotential = this.#rowPotential;
    const columnPotential = this.#columnPotential;
    for (let column = 0; column <= columns; column++) {
      slack[column] = Infinity;
      isReached[column] = 0;
    }
    // The new row waits in a spare column, from which the path starts.
    let current = columns;
    rowOf[current] = row;
    while (rowOf[current] >= 0) {
      isReached[current] = 1;
      const from = rowOf[current];
      let next = -1;
      for (let column = 0; column < columns; column++) {
        if (isReached[column]) continue;
        const reduced = cost(from, column) - rowPotential[from] - columnPotential[column];
        if (reduced < slack[column]) {
          slack[column] = reduced;
          this.#cameFrom[column] = current;
        }
        const isFreeTie = slack[column] === slack[next < 0 ? column : next] && rowOf[column] < 0;
        if (next < 0 || slack[column] < slack[next] || isFreeTie) next = column;
      }
      const step = slack[next];
      for (let column = 0; column <= columns; column++) {
        if (isReached[column]) {
          rowPotential[rowOf[column]] += step;
          columnPotential[column] -= step;
        } else slack[column] -= step;
      }
      current = next;
    }
    for (; current !== columns; current = this.#cameFrom[current]) {
      rowOf[current] = rowOf[this.#cameFrom[current]];
    }
  }

  #reserve(size: number): void {
    if (this.rowOf.length >= size) return;
    this.rowOf = new Int32Array(2 * size);
    this.#rowPotential = new Float64Array(2 * size);
    this.#columnPotential = new Float64Array(2 * size);
    this.#slack = new Float64Array(2 * size);
    this.#cameFrom = new Int32Array(2 * size);
    this.#isReached = new Uint8Array(2 * size);
  }
}
