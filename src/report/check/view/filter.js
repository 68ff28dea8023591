// What things are called, and which failures are left by what the user has typed and picked.

/** @import { Model, Result, Thing } from "./types.js" */

/** @typedef {{ text: string, storey: string, className: string }} Filter */

/**
 * "Ground floor · 0.01 Hall"
 * @param {Thing} thing
 * @returns {string}
 */
export function placeOf(thing) {
  const rooms = thing.class === "IfcSpace" ? [] : thing.rooms;
  const named = rooms.length > 4 ? `${rooms.slice(0, 3).join(", ")} and more` : rooms.join(", ");
  return [thing.storey, named].filter(Boolean).join(" · ");
}

/**
 * @param {Thing} thing
 * @returns {string}
 */
export function nameOf(thing) {
  return (thing.class === "IfcSpace" && thing.rooms[0]) || thing.name || `${thing.class} #${thing.id}`;
}

/**
 * The end of each path, as far as it takes to tell it from the others.
 * @param {string[]} paths
 * @returns {string[]}
 */
export function shortNames(paths) {
  /** @type {(path: string, depth: number) => string} */
  const end = (path, depth) => path.split(/[\\/]/).slice(-depth).join("/");
  return paths.map((path) => {
    let depth = 1;
    while (
      paths.some((other) => end(other, Infinity) !== end(path, Infinity) && end(other, depth) === end(path, depth))
    )
      depth++;
    return end(path, depth);
  });
}

/** Tests each element and each message once, however many failures share it. */
export class Sieve {
  /**
   * @param {Model} model
   * @param {Filter} filter
   */
  constructor(model, { text, storey, className }) {
    this.terms = text.toLowerCase().split(/\s+/).filter(Boolean).slice(0, 30);
    this.isNarrowed = Boolean(storey || className);
    this.takes = model.elements.map(
      (thing) => (!storey || thing.storey === storey) && (!className || thing.class === className),
    );
    this.inElements = model.elements.map((thing) =>
      this.termsIn(() => [
        thing.name,
        thing.class,
        `#${thing.id}`,
        thing.globalId,
        thing.storey,
        thing.type,
        ...thing.rooms,
      ]),
    );
    this.inMessages = model.messages.map((message) => this.termsIn(() => [message]));
  }

  /**
   * A bit for each term that one of some texts holds.
   * @param {() => (string | null)[]} texts
   * @returns {number}
   */
  termsIn(texts) {
    const all = this.terms.length > 0 ? texts().join(" ").toLowerCase() : "";
    return this.terms.reduce((bits, term, at) => (all.includes(term) ? bits | (1 << at) : bits), 0);
  }

  /**
   * The positions of the reasons that are left; null if nothing of the result is.
   * @param {Result} result
   * @returns {number[] | null}
   */
  reasons(result) {
    const [inName, all] = [this.termsIn(() => [result.name, result.identifier]), 2 ** this.terms.length - 1];
    /** @type {number[]} */
    const left = [];
    result.reasons.forEach(([element, , message], at) => {
      const found = inName | (this.inElements[element] ?? 0) | (this.inMessages[message] ?? 0);
      if (found === all && this.takes[element]) left.push(at);
    });
    // A match may be among the failures that are not listed.
    const mayHaveMore = result.unlisted.failing.length > 0;
    return left.length > 0 || mayHaveMore || (inName === all && !this.isNarrowed) ? left : null;
  }
}
