// The results by their grades, failures first. Only the chosen one is unfolded.

/** @import { Choice, Clause, Grade, Model, Result } from "./types.js" */
import { button, make, sentence } from "./dom.js";
import { nameOf, placeOf } from "./filter.js";

/** @type {[grade: Grade, words: string, sign: string][]} */
export const GRADES = [
  ["failed", "failed", "✗"],
  ["invalid", "invalid", "!"],
  ["passed", "passed", "✓"],
  ["matchedNothing", "matched nothing", "○"],
];
const ROWS = 50;
const MOVED_LISTED = 100;

/**
 * A result, and the positions of its reasons that the filter leaves.
 * @typedef {{ model: Model, result: Result, choice: Choice, reasons: number[], modelName: string }} Entry
 */

/**
 * @typedef {object} ListState
 * @property {Choice} choice
 * @property {Set<Grade>} unfolded
 * @property {number} moreRows How often more were asked for.
 * @property {boolean} isFiltered
 * @property {(choice: Choice) => void} choose
 * @property {() => void} showMore
 * @property {((result: Result) => void) | undefined} editRule
 */

/**
 * @param {Entry[]} entries
 * @param {ListState} state
 * @returns {HTMLElement[]}
 */
export function listOf(entries, state) {
  return GRADES.flatMap(([grade, words, sign]) => {
    const own = entries.filter(({ result }) => result.grade === grade);
    if (own.length === 0) return [];
    const group = make(
      "details",
      { className: `group ${grade}`, open: state.isFiltered || state.unfolded.has(grade) },
      make("summary", { id: `group-${grade}` }, `${own.length} ${words}`),
      own.map((entry) => entryOf(entry, sign, state)),
    );
    group.ontoggle = () => state.isFiltered || state.unfolded[group.open ? "add" : "delete"](grade);
    return group;
  });
}

/**
 * @param {Entry} entry
 * @param {string} sign
 * @param {ListState} state
 * @returns {HTMLElement}
 */
function entryOf(entry, sign, state) {
  const { result, choice, modelName } = entry;
  const isOpen = state.choice.model === choice.model && state.choice.result === choice.result;
  const bar = make("span", { className: "bar" });
  const passing = result.failed > 0 || result.grade === "passed" ? result.applicable - result.failed : 0;
  bar.style.setProperty(
    "--passing",
    `${result.applicable ? (100 * passing) / result.applicable : result.grade === "passed" ? 100 : 0}%`,
  );
  const head = button(
    { id: `result-${choice.model}-${choice.result}`, className: "head", ariaExpanded: String(isOpen) },
    () => state.choose(isOpen ? { model: choice.model } : choice),
    make("span", { className: "sign", ariaHidden: "true" }, sign),
    make("span", { className: "name" }, result.name || "(no name)"),
    make(
      "span",
      { className: "muted" },
      [modelName, result.summary, result.since?.summary].filter(Boolean).join(" · "),
    ),
    bar,
  );
  return make("article", { className: isOpen ? "open" : "" }, make("h2", {}, head), isOpen && bodyOf(entry, state));
}

/**
 * @param {Clause[]} clauses
 * @returns {HTMLElement}
 */
function clausesOf(clauses) {
  return make(
    "ul",
    {},
    clauses.map(({ text, parts }) => make("li", {}, text, parts.length > 0 && clausesOf(parts))),
  );
}

/** @type {(clause: Clause) => string} */
const flat = ({ text, parts }) => [text, parts.map(flat).join("; ")].filter(Boolean).join(" ");

/**
 * @param {Entry} entry
 * @param {ListState} state
 * @returns {HTMLElement}
 */
function bodyOf(entry, state) {
  const [{ result, choice }, { editRule }] = [entry, state];
  const doubt = result.unchecked
    ? "A part of the model that this rule reads cannot be read."
    : "This result is in doubt.";
  const advice = [
    result.instructions,
    ...result.requirements.filter((one) => one.failed > 0).map((one) => one.instructions),
  ];
  const requirements = result.requirements.map(({ meaning, failed }, requirement) => {
    const isChosen = state.choice.requirement === requirement;
    return button(
      {
        id: `requirement-${requirement}`,
        className: failed ? "requirement failed" : "requirement",
        ariaPressed: String(isChosen),
      },
      () => state.choose(isChosen ? choice : { ...choice, requirement }),
      make("span", { className: "count" }, failed ? `${failed} ${failed > 1 ? "fail" : "fails"}` : "none fails"),
      make("span", {}, flat(meaning)),
    );
  });
  return make(
    "div",
    { className: "body" },
    result.description && make("p", {}, result.description),
    [...(result.grade === "invalid" ? [doubt] : []), ...result.notes].map((note) =>
      make("p", { className: "note" }, sentence(note)),
    ),
    advice.map((text) => text && make("p", { className: "advice" }, text)),
    result.applicable > 0 && requirements,
    rowsOf(entry, state),
    sinceOf(result),
    result.meaning.length > 0 &&
      make("details", { open: result.failed === 0 }, make("summary", {}, "The whole rule"), clausesOf(result.meaning)),
    editRule && button({ className: "link" }, () => editRule(result), "Edit the rule"),
  );
}

/**
 * The reasons of an entry that the choice of a requirement leaves.
 * @param {Entry} entry
 * @param {Choice} choice
 * @returns {number[]}
 */
export function chosenReasons({ result, reasons }, { requirement }) {
  return requirement === undefined ? reasons : reasons.filter((at) => result.reasons[at]?.[1] === requirement);
}

/**
 * @param {Entry} entry
 * @param {ListState} state
 * @returns {(HTMLElement | false)[]}
 */
function rowsOf(entry, state) {
  const { model, result } = entry;
  /** @type {Map<number, string[]>} */
  const messages = new Map();
  for (const [element, , message] of chosenReasons(entry, state.choice).flatMap((at) =>
    result.reasons.slice(at, at + 1),
  )) {
    messages.set(element, [...(messages.get(element) ?? []), model.messages[message] ?? ""]);
  }
  const all = [...messages].flatMap(([at, texts]) =>
    model.elements.slice(at, at + 1).map((thing) => ({ thing, texts })),
  );
  const limit = ROWS * (1 + 4 * state.moreRows);
  const rows = all
    .filter(({ thing }, at) => at < limit || thing.id === state.choice.object)
    .map(({ thing, texts }) =>
      button(
        { id: `row-${thing.id}`, className: "row", ariaCurrent: String(thing.id === state.choice.object) },
        () => state.choose({ ...state.choice, object: thing.id }),
        make("span", { className: "name" }, nameOf(thing)),
        make("span", { className: "muted" }, [placeOf(thing), thing.type ?? thing.class].filter(Boolean).join(" · ")),
        texts.map((text) => make("span", { className: "reason" }, text)),
      ),
    );
  const isCut = result.unlisted.failing.length > 0;
  return [
    ...rows,
    all.length > rows.length &&
      button({ id: "more", className: "link" }, state.showMore, `Show more (${all.length - rows.length} left)`),
    isCut &&
      make(
        "p",
        { className: "muted" },
        `Not all ${result.failed} failures are listed or searched here. An exported report has them all.`,
      ),
  ];
}

/**
 * @param {Result} result
 * @returns {HTMLElement[]}
 */
function sinceOf({ since }) {
  const lists = {
    "Newly failing": since?.newlyFailing,
    Fixed: since?.fixed,
    "Entered the scope": since?.enteredScope,
    "Left the scope": since?.leftScope,
  };
  return Object.entries(lists).flatMap(([heading, moved]) => {
    const items = moved
      ?.slice(0, MOVED_LISTED)
      .map((one) => make("li", {}, `${one.name ?? one.class} #${one.id}: ${one.cause}`));
    return moved?.length
      ? make("details", {}, make("summary", {}, `${heading}: ${moved.length}`), make("ul", {}, items))
      : [];
  });
}
