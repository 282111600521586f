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
