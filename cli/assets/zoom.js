// The size of the picture in a pane. It fits the pane until the user zooms.

import { byId } from "./dom.js";

const STEP = 1.5;
const LARGEST = 4;
/** The pixels by which a wheel turns for one step. */
const WHEEL_STEP = 100;

export class Zoom {
  /** @param {HTMLElement} pane */
  constructor(pane) {
    this.pane = pane;
    /** @type {number | null} */
    this.chosen = null;
    byId("zoom-in").addEventListener("click", () => this.set(this.scale() * STEP));
    byId("zoom-out").addEventListener("click", () => this.set(this.scale() / STEP));
    byId("zoom-actual").addEventListener("click", () => this.set(1));
    byId("zoom-fit").addEventListener("click", () => this.fit());
    pane.addEventListener("wheel", (event) => this.turn(event), { passive: false });
    new ResizeObserver(() => this.apply()).observe(pane, { box: "border-box" });
  }

  /** @returns {SVGSVGElement | null} */
  picture() {
    return this.pane.querySelector("svg");
  }

  /** @returns {number} The scale at which all of it is seen, but no more than its actual size. */
  fitting() {
    const picture = this.picture();
    if (!picture) return 1;
    const across = (this.pane.offsetWidth - 2) / Number(picture.getAttribute("width"));
    const down = (this.pane.offsetHeight - 2) / Number(picture.getAttribute("height"));
    return Math.min(across, down, 1);
  }

  /** @returns {number} */
  scale() {
    return this.chosen ?? this.fitting();
  }

  /** @returns {void} */
  fit() {
    this.chosen = null;
    this.apply();
  }

  /**
   * The part of the picture at one point stays there: at the pointer, or else in the middle of the pane.
   * @param {number} scale
   * @param {{x: number, y: number}} [point]
   */
  set(scale, point) {
    const picture = this.picture();
    if (!picture) return;
    const pane = this.pane.getBoundingClientRect();
    const { x, y } = point ?? { x: pane.left + pane.width / 2, y: pane.top + pane.height / 2 };
    const before = picture.getBoundingClientRect();
    this.chosen = Math.min(Math.max(scale, this.fitting() / STEP), LARGEST);
    this.apply();
    const after = picture.getBoundingClientRect();
    const right = after.left + ((x - before.left) * after.width) / before.width - x;
    const down = after.top + ((y - before.top) * after.height) / before.height - y;
    this.pane.scrollBy(right, down);
  }

  /**
   * Two fingers that pinch count as the wheel with Control.
   * @param {WheelEvent} event
   */
  turn(event) {
    if (!(event.ctrlKey || event.metaKey) || !this.picture()) return;
    event.preventDefault();
    this.set(this.scale() * STEP ** (-event.deltaY / WHEEL_STEP), { x: event.clientX, y: event.clientY });
  }

  /** @returns {void} */
  apply() {
    const picture = this.picture();
    byId("zoom").hidden = !picture;
    if (!picture) return;
    picture.style.width = `${this.scale() * Number(picture.getAttribute("width"))}px`;
    byId("zoom-actual").textContent = `${Math.round(100 * this.scale())}%`;
    byId("zoom-fit").ariaPressed = String(this.chosen === null);
  }
}
