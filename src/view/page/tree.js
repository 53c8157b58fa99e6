// Reads a tree as mcc prints it. A pair is an array of two, and a leaf is its text.
// A numeral, an atom and the `…` for what was left out are leaves.
function parseTree(text) {
  const tokens = text.match(/[[\]().,]|\d\.\d+…e\d+|[^[\]().,\s]+/g);
  let at = 0;
  const items = () => {
    if (tokens[at] === "…") return (at += 2), "…";
    const head = tree();
    return [head, tokens[at++] === "," ? items() : "nil"];
  };
  const tree = () => {
    const token = tokens[at++];
    if (token === "[") return items();
    if (token !== "(") return token;
    const pair = [tree(), (at++, tree())];
    at++;
    return pair;
  };
  return tree();
}

function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// The leaves stand in a row of columns, and each pair between its two halves.
function drawTree(text) {
  const LEVEL = 17, MAX_DEPTH = 12, CHARACTER = 7;
  const tree = parseTree(text);
  if (typeof tree === "string") return "";
  const marks = [];
  let edges = "", width = 0, height = 0;
  const place = (node, depth) => {
    const y = 4 + depth * LEVEL;
    if (typeof node === "string" || depth === MAX_DEPTH) {
      const label = typeof node === "string" ? node : "…", room = label.length * CHARACTER + 10;
      marks.push(svgElement("text", { x: width + room / 2, y: y + 11 }, label));
      width += room;
      height = Math.max(height, y + 14);
      return [width - room / 2, y];
    }
    const left = place(node[0], depth + 1), x = width, right = place(node[1], depth + 1);
    edges += `M${left}L${x},${y}L${right}`;
    marks.push(svgElement("circle", { cx: x, cy: y, r: 3 }));
    return [x, y];
  };
  place(tree, 0);
  const frame = { class: "tree", width, height, viewBox: `0 0 ${width} ${height}`, "aria-hidden": true };
  return svgElement("svg", frame, svgElement("path", { d: edges }), ...marks);
}
