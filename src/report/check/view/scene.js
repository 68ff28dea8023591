// Unpacks a model's shapes into the arrays that a graphics card takes.

/** @import { EncodedScene, Point } from "./types.js" */

/** @typedef {{ min: Point, max: Point }} Box */
/** @typedef {{ id: number, isVoid: boolean, storey: string | undefined, box: Box }} Solid */

/** Past so many triangles, the remaining solids get no edges. */
const MOST_OUTLINED = 400_000;
/** Two faces that are more alike than this cosine have no edge between them. */
const SMOOTH = 0.85;

/**
 * @param {string} packed Deflated, and in base 64.
 * @returns {Response}
 */
export function unpack(packed) {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

/**
 * @param {(Box | undefined)[]} boxes
 * @returns {Box | undefined}
 */
export function joined(boxes) {
  /** @type {(pick: (a: number, b: number) => number, a: Point, b: Point) => Point} */
  const each = (pick, a, b) => [pick(a[0], b[0]), pick(a[1], b[1]), pick(a[2], b[2])];
  return boxes.reduce(
    (all, box) =>
      all && box ? { min: each(Math.min, all.min, box.min), max: each(Math.max, all.max, box.max) } : (all ?? box),
    undefined,
  );
}

/** In metres from its origin. */
export class Scene {
  /**
   * @param {EncodedScene} encoded
   * @param {Uint8Array} bytes Its meshes, unpacked.
   */
  constructor(encoded, bytes) {
    this.encoded = encoded;
    const vertices = encoded.solids.reduce((sum, solid) => sum + solid[3], 0);
    this.positions = new Float32Array(3 * vertices);
    /** For each vertex, the position of its solid. */
    this.owners = new Uint32Array(vertices);
    this.corners = new Uint32Array(3 * encoded.solids.reduce((sum, solid) => sum + solid[4], 0));
    /** @type {number[]} The ends of the lines along which faces meet at an angle. */
    this.edges = [];
    this.solids = this.read(bytes);
    this.places = new Map(this.solids.map((solid, at) => [solid.id, at]));
  }

  /**
   * @param {Uint8Array} bytes
   * @returns {Solid[]}
   */
  read(bytes) {
    let [offset, vertex, corner, x, y, z] = [0, 0, 0, 0, 0, 0];
    /** @returns {number} */
    const step = () => {
      let [number, weight, byte] = [0, 1, 0x80];
      for (; byte & 0x80; weight *= 0x80) number += ((byte = bytes[offset++] ?? 0) & 0x7f) * weight;
      return number % 2 ? -(number + 1) / 2 : number / 2;
    };
    return this.encoded.solids.map(([id, isVoid, storey, vertices, triangles], owner) => {
      const [first, start] = [vertex, corner];
      /** @type {Box} */
      const box = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
      for (; vertex < first + vertices; vertex++) {
        [(x += step()) / 1e3, (y += step()) / 1e3, (z += step()) / 1e3].forEach((metres, axis) => {
          this.positions[3 * vertex + axis] = metres;
          box.min[axis] = Math.min(box.min[axis] ?? metres, metres);
          box.max[axis] = Math.max(box.max[axis] ?? metres, metres);
        });
        this.owners[vertex] = owner;
      }
      for (let last = first; corner < start + 3 * triangles; corner++) this.corners[corner] = last += step();
      if (corner <= 3 * MOST_OUTLINED) this.outline(this.corners.subarray(start, corner));
      return { id, isVoid: isVoid > 0, storey: this.encoded.storeys[storey - 1]?.[0], box };
    });
  }

  /**
   * @param {Uint32Array} corners Of one solid.
   * @returns {void}
   */
  outline(corners) {
    /** @type {Map<number, Point | null>} The normal of the first face at each edge; null where the edge is drawn. */
    const normals = new Map();
    const count = this.owners.length;
    for (let at = 0; at < corners.length; at += 3) {
      const [a = 0, b = 0, c = 0] = corners.subarray(at, at + 3);
      const normal = this.normal(a, b, c);
      for (const [from, to] of /** @type {[number, number][]} */ ([
        [a, b],
        [b, c],
        [c, a],
      ])) {
        const key = Math.min(from, to) * count + Math.max(from, to);
        const other = normals.get(key);
        const cosine = other ? other[0] * normal[0] + other[1] * normal[1] + other[2] * normal[2] : 1;
        if (other === undefined) normals.set(key, normal);
        else if (Math.abs(cosine) < SMOOTH) {
          normals.set(key, null);
          this.edges.push(from, to);
        }
      }
    }
  }

  /**
   * @param {number} a
   * @param {number} b
   * @param {number} c
   * @returns {Point}
   */
  normal(a, b, c) {
    /** @type {(to: number, axis: number) => number} */
    const side = (to, axis) => (this.positions[3 * to + axis] ?? 0) - (this.positions[3 * a + axis] ?? 0);
    /** @type {(one: number, other: number) => number} */
    const part = (one, other) => side(b, one) * side(c, other) - side(b, other) * side(c, one);
    const [x, y, z] = [part(1, 2), part(2, 0), part(0, 1)];
    const length = Math.hypot(x, y, z);
    return [x / length, y / length, z / length];
  }

  /**
   * The positions of the solids that show some objects.
   * @param {number[]} ids
   * @returns {number[]}
   */
  showing(ids) {
    return ids.flatMap((id) => this.encoded.standIns[id] ?? id).flatMap((id) => this.places.get(id) ?? []);
  }
}
