// The two bars that resize the panes, by the pointer or the arrow keys.

import * as store from "./store.js";

/** The bounds of a pane's share, and a key's step, in percent. */
const LEAST = 10;
const MOST = 90;
const STEP = 5;

/**
 * A bar's share is in the style's variable of its id.
 * @param {HTMLElement} bar
 * @param {number} usual
 */
export function makeMovable(bar, usual) {
  const grid = /** @type {HTMLElement} */ (bar.parentElement);
  const isUpright = bar.ariaOrientation === "vertical";
  /** @param {number} share */
  const move = (share) => {
    bar.ariaValueNow = String(Math.round(Math.min(Math.max(share, LEAST), MOST)));
    grid.style.setProperty(`--${bar.id}`, `${bar.ariaValueNow}%`);
    store.write(`pane:${bar.id}`, bar.ariaValueNow);
  };
  move(Number(store.read(`pane:${bar.id}`)) || usual);
  bar.addEventListener("dblclick", () => move(usual));
  bar.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    bar.setPointerCapture(event.pointerId);
  });
  bar.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (!bar.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = grid.getBoundingClientRect();
    move(100 * (isUpright ? (clientX - left) / width : (clientY - top) / height));
  });
  bar.addEventListener("keydown", ({ key }) => {
    const direction = (isUpright ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"]).indexOf(key);
    if (direction >= 0) move(Number(bar.ariaValueNow) + (direction === 0 ? -STEP : STEP));
  });
}
