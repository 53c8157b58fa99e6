// The controls. With two runs, one leads and the other follows by `DATA.pairs`, which has the
// translation's step for each of the source's.
const byId = (id) => document.getElementById(id);
const isPaired = DATA.runs.length > 1;
const panes = DATA.runs.map((run) => new Pane(run, isPaired));
const leader = () => Number(byId("lead").value);
let timer = null;

// The last step of the source that the translation has reached.
function sourceStepAt(step) {
  let [low, high] = [0, DATA.pairs.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (DATA.pairs[middle] <= step) low = middle;
    else high = middle - 1;
  }
  return low;
}

function seek(step, side = leader()) {
  const { replay } = panes[side];
  replay.seek(step);
  if (isPaired) panes[1 - side].replay.seek(side === 0 ? DATA.pairs[replay.step] : sourceStepAt(replay.step));
  draw();
}

function draw() {
  panes.forEach((pane) => pane.draw());
  const { step, steps } = panes[leader()].replay;
  Object.assign(byId("slider"), { max: steps, value: step });
  if (!isPaired) return;
  const [source, target] = panes.map((pane) => pane.replay.step), fit = panes[1].part("fit");
  const isExact = DATA.exact[source] === "1", isAtPair = DATA.pairs[source] === target;
  fit.textContent = !isExact ? "≈ approximate" : isAtPair ? "= in step" : target < DATA.pairs[0] ? "setting up" : "simulating";
  fit.classList.toggle("exact", isExact);
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").setAttribute("aria-pressed", false);
}

function play() {
  pause();
  const { replay } = panes[leader()], speed = Number(byId("speed").value), stride = Math.ceil(speed / 50);
  if (replay.step === replay.steps) seek(0);
  timer = setInterval(() => {
    seek(replay.step + stride);
    if (replay.step === replay.steps) pause();
  }, (1000 * stride) / speed);
  byId("play").setAttribute("aria-pressed", true);
}

function move(distance, side = leader()) {
  pause();
  seek(panes[side].replay.step + distance, side);
}

const toggle = () => (timer === null ? play() : pause());
const leap = (side) => Math.max(10, Math.round(panes[side].replay.steps / 20));
const KEYS = {
  ArrowLeft: (side) => move(-1, side),
  ArrowRight: (side) => move(1, side),
  PageUp: (side) => move(-leap(side), side),
  PageDown: (side) => move(leap(side), side),
  Home: (side) => move(-Infinity, side),
  End: (side) => move(Infinity, side),
  " ": toggle,
};

document.addEventListener("keydown", (event) => {
  const isTaken = event.target.tagName === "SELECT" || (event.key === " " && event.target.tagName === "BUTTON");
  if (isTaken || event.ctrlKey || event.altKey || event.metaKey || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key](isPaired && event.shiftKey ? 1 - leader() : leader());
});
for (const [id, distance] of [["start", -Infinity], ["back", -1], ["step", 1], ["end", Infinity]]) {
  byId(id).addEventListener("click", () => move(distance));
}
byId("play").addEventListener("click", toggle);
byId("slider").addEventListener("input", (event) => move(event.target.valueAsNumber - panes[leader()].replay.step));
for (const id of ["speed", "lead"]) {
  byId(id).addEventListener("change", () => (timer === null ? draw() : play()));
}
window.addEventListener("resize", draw);

// `page.html#12` opens at step 12.
function followAddress() {
  seek((Number(location.hash.slice(1)) | 0) - DATA.runs[0].first, 0);
}

document.title = `${DATA.runs[0].files[0].name} · mcc trace`;
if (isPaired) {
  document.body.classList.add("paired");
  byId("caveat").textContent = DATA.caveat;
  for (const part of [byId("leading"), byId("caveat"), byId("other"), panes[1].part("fit")]) part.hidden = false;
}
window.addEventListener("hashchange", followAddress);
followAddress();
