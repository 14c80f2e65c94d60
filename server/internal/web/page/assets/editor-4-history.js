// Undo and redo for an editable element. The browser's own knows only the changes that it made itself.

const maxSteps = 200;
const pause = 1000; // in milliseconds; typing after it is a step of its own

function pathOf(area, node, offset) {
  const path = [offset];
  for (; node !== area; node = node.parentNode) path.unshift([...node.parentNode.childNodes].indexOf(node));
  return path;
}

const pointAt = (area, path) => [path.slice(0, -1).reduce((node, i) => node.childNodes[i], area), path.at(-1)];

window.oslcdRichText.History = class {
  done = [];
  undone = [];

  constructor(area) {
    this.area = area;
  }

  snapshot() {
    const { area } = this;
    const { anchorNode, anchorOffset, focusNode, focusOffset } = getSelection();
    const inside = area.contains(anchorNode) && area.contains(focusNode);
    return { copy: area.cloneNode(true), ends: inside ? [pathOf(area, anchorNode, anchorOffset), pathOf(area, focusNode, focusOffset)] : [[0], [0]] };
  }

  // record is called before a change. Changes of one kind in quick succession are one step.
  record(kind) {
    const continues = kind && kind === this.kind && Date.now() - this.time < pause;
    Object.assign(this, { kind, time: Date.now(), undone: [] });
    if (!continues) this.done = [...this.done.slice(1 - maxSteps), this.snapshot()];
  }

  step(from, to) {
    if (!from.length) return;
    to.push(this.snapshot());
    const { copy, ends } = from.pop();
    this.area.replaceChildren(...copy.childNodes);
    getSelection().setBaseAndExtent(...ends.flatMap((path) => pointAt(this.area, path)));
    this.kind = "";
  }

  undo() {
    this.step(this.done, this.undone);
  }

  redo() {
    this.step(this.undone, this.done);
  }
};
