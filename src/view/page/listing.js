// The user's text only ever enters the page as a text node.
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const LINE_HEIGHT = 20;

// A program's text. Only the lines in view exist, since a translation may have a million.
class Listing {
  constructor(box, files, model) {
    this.box = box;
    this.sheet = box.firstElementChild;
    this.files = files.map((file) => file.text.replace(/\n$/, "").split("\n"));
    this.opener = ["swhile", "p", "rec"].includes(model) ? "--" : "//";
    this.file = 0;
    this.site = {};
    box.addEventListener("scroll", () => this.draw());
  }

  light(site) {
    this.site = site;
    this.file = site.file ?? this.file;
    this.draw();
    if (!site.line) return;
    const { box } = this, top = (site.line - 1) * LINE_HEIGHT;
    if (top < box.scrollTop + LINE_HEIGHT || top > box.scrollTop + box.clientHeight - 2 * LINE_HEIGHT) {
      box.scrollTop = top - (box.clientHeight - LINE_HEIGHT) / 2;
      this.draw();
    }
    const mark = this.sheet.querySelector("mark");
    const left = mark ? mark.getBoundingClientRect().left - this.sheet.getBoundingClientRect().left : 0;
    if (left < box.scrollLeft || left > box.scrollLeft + box.clientWidth - 80) box.scrollLeft = left - box.clientWidth / 2;
  }

  draw() {
    const lines = this.files[this.file], { style } = this.sheet;
    style.height = `${lines.length * LINE_HEIGHT + 8}px`;
    style.setProperty("--digits", String(lines.length).length);
    const first = Math.max(0, Math.floor(this.box.scrollTop / LINE_HEIGHT) - 10);
    const count = Math.ceil(this.box.clientHeight / LINE_HEIGHT) + 20;
    style.paddingTop = `${first * LINE_HEIGHT + 4}px`;
    this.sheet.replaceChildren(...lines.slice(first, first + count).map((text, index) => this.line(text, first + index + 1)));
  }

  line(text, number) {
    const isLit = number === this.site.line, { from, to } = isLit ? this.site : { from: 0, to: 0 };
    const comment = text.indexOf(this.opener, to), end = comment < 0 ? text.length : comment;
    const line = element("div", isLit ? "line lit" : "line", text.slice(0, from));
    if (isLit) line.append(element("mark", "", text.slice(from, to)));
    line.append(text.slice(to, end), element("span", "comment", text.slice(end)));
    line.dataset.line = number;
    return line;
  }
}
