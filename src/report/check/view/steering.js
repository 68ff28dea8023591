// Moves the camera by mouse, touch and keyboard.

/** @import { Camera } from "./camera.js" */

/** A pointer that moves fewer pixels than this between press and release has clicked. */
const CLICK = 4;
/** @type {Record<string, [number, number] | undefined>} */
const ARROWS = { ArrowLeft: [-0.05, 0], ArrowRight: [0.05, 0], ArrowUp: [0, -0.05], ArrowDown: [0, 0.05] };
/** @type {Record<string, number | undefined>} */
const ZOOMS = { "+": 0.8, "=": 0.8, "-": 1.25 };

export const HOW_TO_STEER = "Drag or use the arrow keys to turn, with Shift to move. Scroll or press + and - to zoom.";

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {{ moved: () => void, clicked: (x: number, y: number) => void }} then
 * @returns {void}
 */
export function steer(canvas, camera, { moved, clicked }) {
  let [x, y, travelled] = [0, 0, 0];
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.onpointerdown = (event) => {
    [x, y, travelled] = [event.clientX, event.clientY, 0];
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    const [across, down] = [event.clientX - x, event.clientY - y];
    [x, y, travelled] = [event.clientX, event.clientY, travelled + Math.hypot(across, down)];
    camera[event.shiftKey || event.buttons > 1 ? "pan" : "orbit"](
      across / canvas.clientHeight,
      down / canvas.clientHeight,
    );
    moved();
  };
  canvas.onclick = (event) => travelled < CLICK && clicked(event.offsetX, event.offsetY);
  canvas.onwheel = (event) => {
    event.preventDefault();
    camera.zoom(Math.exp(Math.max(-100, Math.min(100, event.deltaY)) / 500));
    moved();
  };
  canvas.onkeydown = (event) => {
    const [step, factor] = [ARROWS[event.key], ZOOMS[event.key]];
    if ((!step && !factor) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    if (step) camera[event.shiftKey ? "pan" : "orbit"](...step);
    camera.zoom(factor ?? 1);
    moved();
  };
}
