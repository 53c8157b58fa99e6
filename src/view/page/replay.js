// A recorded run that can be put at any step. Each change is kept with the value that it replaced,
// so going back costs the same as going on, and no step needs a snapshot.
class Replay {
  constructor({ log, rows, steps }) {
    this.steps = steps;
    this.log = log;
    this.cells = rows.map(() => new Map());
    this.lastCells = rows.map(() => 0);
    // Where each configuration's entry starts in the log.
    this.entries = new Uint32Array(steps + 1);
    const slots = [], before = [], after = [];
    this.values = [];
    // How many changes lead to each configuration.
    this.ends = new Uint32Array(steps + 1);
    for (let step = 0, at = 0; step <= steps; step++) {
      this.entries[step] = at;
      const end = at + 2 + 3 * log[at + 1];
      for (at += 2; at < end; at += 3) {
        const cells = this.cells[log[at]];
        if (!cells.has(log[at + 1])) cells.set(log[at + 1], this.values.push(0) - 1);
        this.lastCells[log[at]] = Math.max(this.lastCells[log[at]], log[at + 1]);
        const slot = cells.get(log[at + 1]);
        slots.push(slot);
        before.push(this.values[slot]);
        after.push((this.values[slot] = log[at + 2]));
      }
      this.ends[step] = slots.length;
    }
    Object.assign(this, { slots, before, after, step: steps });
    this.seek(0);
  }

  seek(step) {
    const from = this.ends[this.step];
    this.step = Math.max(0, Math.min(this.steps, step));
    const to = this.ends[this.step];
    for (let change = from; change < to; change++) this.values[this.slots[change]] = this.after[change];
    for (let change = from - 1; change >= to; change--) this.values[this.slots[change]] = this.before[change];
  }

  get site() {
    return this.log[this.entries[this.step]];
  }

  value(row, cell = 0) {
    return this.values[this.cells[row].get(cell)] ?? 0;
  }

  // Whether the last step changed a slot.
  hasChanged(row, cell = 0) {
    const slot = this.cells[row].get(cell);
    return this.step > 0 && this.slots.slice(this.ends[this.step - 1], this.ends[this.step]).includes(slot);
  }
}
