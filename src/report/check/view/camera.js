// A camera that circles round a point.

/** @import { Box } from "./scene.js" */
/** @import { Point } from "./types.js" */

/** Of the upper edge of the view. */
const SLOPE = Math.tan((45 / 2 / 180) * Math.PI);
/** Less than this many metres round one door would not show where it is. */
const SURROUNDINGS = 5;

/** @type {(a: Point, b: Point) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(from: Point, way: Point, by: number) => Point} */
const moved = (from, way, by) => [from[0] + way[0] * by, from[1] + way[1] * by, from[2] + way[2] * by];

export class Camera {
  /** @type {Point} */
  target = [0, 0, 0];
  distance = 30;
  /** In radians: clockwise from the north, and downwards. */
  heading = 0.5;
  tilt = 0.72;
  /** The view's width over its height. */
  aspect = 1;

  /** @returns {{ right: Point, up: Point, forward: Point }} */
  axes() {
    const [east, north, down, level] = [
      Math.sin(this.heading),
      Math.cos(this.heading),
      Math.sin(this.tilt),
      Math.cos(this.tilt),
    ];
    return {
      right: [north, -east, 0],
      up: [east * down, north * down, level],
      forward: [east * level, north * level, -down],
    };
  }

  /**
   * @param {Box} box
   * @returns {void}
   */
  fit({ min, max }) {
    const { right, up, forward } = this.axes();
    const size = moved(max, min, -1);
    this.target = moved(min, size, 0.5);
    this.distance = 0;
    for (let at = 0; at < 8; at++) {
      /** @type {(bit: number, length: number) => number} */
      const half = (bit, length) => (at & bit ? length : -length) / 2;
      /** @type {Point} */
      const corner = [
        half(1, Math.max(size[0], 2 * SURROUNDINGS)),
        half(2, Math.max(size[1], 2 * SURROUNDINGS)),
        half(4, size[2]),
      ];
      const needed = Math.max(Math.abs(dot(corner, up)), Math.abs(dot(corner, right)) / this.aspect) / (0.9 * SLOPE);
      this.distance = Math.max(this.distance, needed - dot(corner, forward));
    }
  }

  /**
   * The steps here and in `pan` are shares of the view's height.
   * @param {number} across
   * @param {number} down
   * @returns {void}
   */
  orbit(across, down) {
    this.heading += 3 * across;
    this.tilt = Math.max(-1.57, Math.min(1.57, this.tilt + 3 * down));
  }

  /**
   * @param {number} across
   * @param {number} down
   * @returns {void}
   */
  pan(across, down) {
    const [{ right, up }, height] = [this.axes(), 2 * SLOPE * this.distance];
    this.target = moved(moved(this.target, right, -across * height), up, down * height);
  }

  /**
   * @param {number} factor
   * @returns {void}
   */
  zoom(factor) {
    this.distance = Math.max(0.5, Math.min(1e6, this.distance * factor));
  }

  /**
   * From the scene to the screen, column by column. Nothing is too far to be drawn.
   * @returns {number[]}
   */
  matrix() {
    const { right, up, forward } = this.axes();
    const eye = moved(this.target, forward, -this.distance);
    /** @type {(way: Point, scale: number, more: number) => number[]} */
    const row = (way, scale, more) => [...way.map((part) => part * scale), more - dot(way, eye) * scale];
    const rows = [
      row(right, 1 / SLOPE / this.aspect, 0),
      row(up, 1 / SLOPE, 0),
      row(forward, 1, -this.distance / 25),
      row(forward, 1, 0),
    ];
    return [0, 1, 2, 3].flatMap((column) => rows.map((parts) => parts[column] ?? 0));
  }
}
