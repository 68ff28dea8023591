// The card of one element: what it is, where it is, what it fails, and its properties.

/** @import { Cards, Model } from "./types.js" */
import { button, make, sentence } from "./dom.js";
import { nameOf } from "./filter.js";

/**
 * @typedef {object} CardActions
 * @property {() => void} close
 * @property {(result: number) => void} choose
 * @property {((line: number) => void) | undefined} openModel
 */

/**
 * @param {[string, string | null | undefined][]} rows
 * @returns {HTMLElement}
 */
function facts(rows) {
  return make(
    "dl",
    {},
    rows.flatMap(([name, value]) => [make("dt", {}, name), make("dd", {}, value || "–")]),
  );
}

/**
 * @param {Model} model
 * @param {number} id
 * @param {Cards | null} cards
 * @param {CardActions} actions
 * @returns {(HTMLElement | undefined)[]}
 */
export function cardOf(model, id, cards, { close, choose, openModel }) {
  const [card, position] = [cards?.cards[id], model.elements.findIndex((one) => one.id === id)];
  const thing = card ?? model.elements[position];
  const title = make("h2", {}, thing ? nameOf(thing) : `#${id}`);
  const heading = make("header", {}, title, button({ id: "close", ariaLabel: "Close the card" }, close, "✕"));
  if (!thing) return [heading];
  const failures = model.results.flatMap((result, at) => {
    const reasons = result.reasons.filter(([element]) => element === position);
    const texts = reasons.map(([, , message]) => make("p", {}, sentence(model.messages[message] ?? "")));
    const isFailed = reasons.length > 0 || result.unlisted.failing.includes(id);
    return isFailed
      ? make(
          "li",
          {},
          button({ className: "link" }, () => choose(at), result.name),
          texts,
        )
      : [];
  });
  const sets = (card?.sets ?? []).flatMap((positions, isOfType) =>
    positions.map((at) => {
      const [name, properties] = cards?.sets[at] ?? ["", []];
      return make(
        "details",
        {},
        make("summary", {}, name || "(no name)", isOfType > 0 && " (of its type)"),
        facts(properties),
      );
    }),
  );
  return [
    heading,
    facts([
      ["Class", thing.class],
      ["Type", thing.type],
      ["Storey", thing.storey],
      ["Rooms", thing.rooms.join(", ")],
      ["Material", card?.materials.join(", ")],
      ["Classification", card?.classifications.join(", ")],
      ["GlobalId", thing.globalId],
    ]),
    make("h3", {}, failures.length > 0 ? "Fails" : "No failure is listed for it"),
    make("ul", { className: "fails" }, failures),
    make("h3", {}, sets.length > 0 ? "Properties" : card ? "It has no properties" : "Its properties are not at hand"),
    ...sets,
    make(
      "p",
      { className: "muted" },
      `#${id}, on line ${thing.line} of the model. `,
      openModel && button({ className: "link" }, () => openModel(thing.line), "Open the line"),
    ),
  ];
}
