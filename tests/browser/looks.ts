// What the tests of how the page looks run inside it.

/** The figures that are cut off at the side, by their own box or by any around them. */
export function clippedFigures() {
  const isCut = (element) => {
    const own = element.getBoundingClientRect();
    for (let around = element; around; around = around.parentElement) {
      const { left, right } = around.getBoundingClientRect();
      if (getComputedStyle(around).overflowX !== "visible" && (own.left < left - 1 || own.right > right + 1))
        return true;
    }
    return element.scrollWidth > element.clientWidth + 1 && element.clientWidth > 0;
  };
  const figures = [...document.querySelectorAll("td, output, .figure-note")].filter(({ textContent }) =>
    /\d/.test(textContent),
  );
  return figures.filter(isCut).map(({ textContent }) => textContent);
}

/** The words of a drawing that overlap others, or leave it. */
export function faultyLabels(drawing) {
  const frame = drawing.getBoundingClientRect();
  const labels = [...drawing.querySelectorAll("text:not([stroke])")].map((text) => [
    text.textContent,
    text.getBoundingClientRect(),
  ]);
  const meet = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  const isOut = (box) => box.left < frame.left - 1 || box.right > frame.right + 1;
  return labels
    .filter(([, box]) => isOut(box) || labels.some(([, other]) => other !== box && meet(box, other)))
    .map(([words]) => words);
}

/** Keeps where the map's canvas last wrote each word. */
export function watchCanvasLabels() {
  const { fillText, clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...box) {
    this.canvas.labels = [];
    clearRect.apply(this, box);
  };
  CanvasRenderingContext2D.prototype.fillText = function (words, x, y) {
    const size = this.measureText(words);
    this.canvas.labels?.push({
      words,
      left: x - size.width / 2,
      right: x + size.width / 2,
      top: y - size.actualBoundingBoxAscent,
      bottom: y + size.actualBoundingBoxDescent,
    });
    fillText.call(this, words, x, y);
  };
}

/** The words with a figure that are off the screen, cut off, or on top of others. What can be scrolled to is let be. */
export function faultyFigures() {
  const [found, walker] = [[], document.createTreeWalker(document.querySelector(".app"), NodeFilter.SHOW_TEXT)];
  const faults = [];
  while (walker.nextNode()) {
    const [{ data, parentElement }, range] = [walker.currentNode, new Range()];
    if (!/\d/.test(data) || !parentElement.checkVisibility({ visibilityProperty: true })) continue;
    if (parentElement.closest("option, title, header, [stroke], .unseen")) continue;
    range.selectNode(walker.currentNode);
    for (const box of range.getClientRects()) {
      let isHidden = false;
      for (let around = parentElement; around; around = around.parentElement) {
        const [edge, { overflowX, overflowY }] = [around.getBoundingClientRect(), getComputedStyle(around)];
        const middle = (box.top + box.bottom) / 2;
        const isBelow = overflowY !== "visible" && (middle > edge.bottom || middle < edge.top);
        const isBeside = overflowX !== "visible" && (box.left < edge.left - 1 || box.right > edge.right + 1);
        if (
          !isHidden &&
          (isBeside || (isBelow && (overflowY !== "auto" || parentElement.closest(".chance, .formula"))))
        )
          faults.push(`cut: ${data}`);
        isHidden ||= isBelow;
      }
      if (!isHidden) found.push({ data, box });
    }
  }
  const meet = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.45 * Math.min(a.height, b.height);
  const covered = found.filter((one) => found.some((other) => other !== one && meet(one.box, other.box)));
  return [...faults, ...covered.map(({ data }) => `covered: ${data}`)];
}

/** Keeps the width of each orange line that a canvas last drew. */
export function watchTrails() {
  const { stroke, clearRect } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.clearRect = function (...box) {
    this.canvas.trails = [];
    clearRect.apply(this, box);
  };
  CanvasRenderingContext2D.prototype.stroke = function (...path) {
    const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(String(this.strokeStyle).slice(at, at + 2), 16));
    if (red > 220 && red > green + 30 && green > blue + 30) this.canvas.trails?.push(this.lineWidth);
    stroke.apply(this, path);
  };
}
