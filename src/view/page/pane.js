// One run on the page: its program with the next step lit, its tapes and its variables.
class Pane {
  constructor(run, isPaired) {
    this.run = run;
    this.replay = new Replay(run);
    this.root = document.getElementById("pane").content.firstElementChild.cloneNode(true);
    this.root.classList.toggle("stacked", isPaired || run.rows.some((row) => row.kind === "strip"));
    document.querySelector("main").append(this.root);
    this.listing = new Listing(this.part("listing"), run.files, run.model);
    this.part("model").textContent = run.model;
    this.part("total").textContent = (run.first + run.steps).toLocaleString("en");
    this.part("place").firstElementChild.textContent = run.model.endsWith("tm") ? "state" : "in";
    // For each strip, the first cell in view.
    this.firstCells = new Map();
    const longest = run.texts.reduce((most, text) => Math.max(most, text.length), 1);
    this.cellWidth = Math.max(22, Math.min(longest, 12) * 8 + 10);
  }

  part(name) {
    return this.root.querySelector(`.${name}`);
  }

  draw() {
    const { run, replay } = this, site = run.sites[replay.site];
    this.part("now").textContent = (run.first + replay.step).toLocaleString("en");
    this.part("place").hidden = site.place === null;
    this.part("place").lastElementChild.textContent = site.place;
    this.part("ending").textContent = replay.step === run.steps ? run.ending[0].toUpperCase() + run.ending.slice(1) : "";
    const room = this.part("strips").clientWidth, strips = [], variables = [];
    run.rows.forEach(({ kind }, row) => {
      if (kind === "strip") strips.push(this.strip(row, room));
      else if (kind !== "head" && replay.value(row)) variables.push(this.variable(row));
    });
    this.part("strips").replaceChildren(...strips);
    this.part("variables").replaceChildren(...variables);
    this.listing.light(site);
    this.part("file").textContent = run.files[this.listing.file].name.split(/[/\\]/).pop();
  }

  variable(row) {
    const { kind, name } = this.run.rows[row], text = this.run.texts[this.replay.value(row)];
    const parts = [element("span", "name", name), element("span", "value", text), kind === "tree" ? drawTree(text) : ""];
    return element("div", this.replay.hasChanged(row) ? "variable changed" : "variable", ...parts);
  }

  // The cells stay where they are, so that the head is seen to move, until it nears an edge.
  strip(row, room) {
    const { name, blank } = this.run.rows[row], head = this.replay.value(row + 1);
    const isPositions = this.run.model === "cmm", perLine = Math.max(3, Math.floor((room - 2) / (this.cellWidth - 1)));
    // A C-- program's data lie among its code, so its positions take several lines.
    const count = isPositions ? Math.min(4 * perLine, this.replay.lastCells[row] + 1) : perLine;
    let first = this.firstCells.get(row) ?? (isPositions ? 1 : head - 2);
    if ((head <= first || head >= first + count - 1) && (head || !isPositions)) first = head - (count >> 1);
    if (isPositions) first = Math.max(1, Math.min(first, this.replay.lastCells[row] + 2 - count));
    this.firstCells.set(row, first);
    const cells = Array.from({ length: count }, (_, index) => {
      const number = first + index, value = this.replay.value(row, number);
      const text = value ? this.run.texts[value] : blank, cell = element("div", value ? "cell" : "cell blank", text);
      cell.classList.toggle("changed", this.replay.hasChanged(row, number));
      cell.classList.toggle("head", number === head);
      cell.style.minWidth = `${this.cellWidth}px`;
      if (isPositions || number === head || number % 5 === 0) cell.dataset.number = number;
      return cell;
    });
    return element("div", "strip", element("span", "name", name), element("div", isPositions ? "cells positions" : "cells", ...cells));
  }
}
