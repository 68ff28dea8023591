// The page of `model diff`: what was added, removed and changed, by storey and in the building.

/** @import { EncodedScene } from "./types.js" */
import { Building } from "./building.js";
import { button, fill, make } from "./dom.js";
import { unpack } from "./scene.js";

/**
 * As `report/changes/mod.rs` writes it.
 * @typedef {object} Difference
 * @property {number} id
 * @property {"added" | "removed" | "changed" | "other"} status
 * @property {string} class
 * @property {string | null} name
 * @property {string | null} globalId
 * @property {string | null} storey
 * @property {boolean} isPainted
 * @property {[path: string, before: string, after: string][]} changes
 * @property {boolean} truncated
 */

/** @typedef {{ title: string, notes: string[], objects: Difference[] }} Differences */

const STATUSES = ["added", "removed", "changed"];
/** How many more rows of a storey are listed at a time. */
const ROWS = 100;

class ChangesView {
  #totals = make("div", { className: "totals", role: "group", ariaLabel: "Show only" });
  #search = make("input", { type: "search", ariaLabel: "Search", placeholder: "Name, class or property" });
  #list = make("main", {});
  #building = new Building((ids) => this.#pick(ids), {
    keys: [...STATUSES, "chosen"],
    shapeless: "What changed here has no shape to draw.",
  });
  #objects;
  /** From the highest. */
  #storeys;
  /** @type {Difference[]} Those that the filter leaves. */
  #shown = [];
  /** @type {string | undefined} */
  #status;
  /** @type {Difference | undefined} */
  #chosen;
  /** @type {Map<string, number>} */
  #limits = new Map();
  /** @type {Set<string>} */
  #folded = new Set();

  /**
   * @param {Differences} data
   * @param {EncodedScene} scene
   */
  constructor({ title, notes, objects }, scene) {
    this.#objects = objects;
    this.#storeys = scene.storeys.map(([name]) => name).reverse();
    const remarks = notes.map((note) => make("p", { className: "muted" }, note));
    const header = make("header", {}, make("h1", {}, title), remarks, this.#totals);
    const search = make("search", { oninput: () => this.#filter() }, this.#search);
    this.element = make(
      "div",
      { className: "view" },
      make("div", { className: "results" }, header, search, this.#list),
      make("div", { className: "side" }, this.#building.element),
    );
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.#choose(undefined, true));
    void this.#building.load(() => Promise.resolve(scene));
    this.#filter();
  }

  /** @returns {void} */
  #filter() {
    const terms = this.#search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const isFound = (/** @type {Difference} */ one) => {
      const text = [one.name, one.class, one.globalId, one.storey, ...one.changes.flat()].join(" ").toLowerCase();
      return terms.every((term) => text.includes(term));
    };
    this.#shown = this.#objects.filter(
      (one) => (this.#status ?? one.status) === one.status && (terms.length === 0 || isFound(one)),
    );
    const totals = STATUSES.map((status) => {
      const count = this.#objects.filter((one) => one.status === status).length;
      const press = () => {
        this.#status = this.#status === status ? undefined : status;
        this.#filter();
      };
      const ariaPressed = String(this.#status === status);
      const properties = { id: `only-${status}`, className: status, disabled: count === 0, ariaPressed };
      return button(properties, press, make("b", {}, String(count)), ` ${status}`);
    });
    fill(this.#totals, totals);
    this.#choose(
      this.#shown.find((one) => one === this.#chosen),
      false,
    );
  }

  /**
   * An element's own entry comes before that of its whole or its type.
   * @param {number[]} ids
   * @returns {void}
   */
  #pick(ids) {
    this.#choose(ids.map((id) => this.#shown.find((one) => one.id === id)).find(Boolean), false);
  }

  /**
   * @param {Difference | undefined} chosen
   * @param {boolean} aims Whether the camera follows.
   * @returns {void}
   */
  #choose(chosen, aims) {
    this.#chosen = chosen;
    this.#drawList();
    this.#list.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
    const ids = (/** @type {string} */ status) =>
      this.#shown.flatMap((one) => (one.status === status && one.isPainted ? one.id : []));
    const colours = { added: ids("added"), failing: ids("removed"), changed: ids("changed") };
    const framing = { picked: chosen ? [chosen.id] : [], isCloseUp: Boolean(chosen), isOverview: !chosen };
    const motif = { ...colours, ...framing, aside: [], passing: [], routes: [] };
    this.#building.show(motif, aims ? { storey: undefined } : undefined);
  }

  /** @returns {void} */
  #drawList() {
    const groups = new Map(this.#storeys.map((storey) => [storey, /** @type {Difference[]} */ ([])]));
    // What has no storey comes last.
    for (const one of [...this.#shown].sort((a, b) => Number(a.storey === null) - Number(b.storey === null))) {
      const heading = one.storey ?? (one.status === "other" ? "Of no element" : "On no storey");
      if (!groups.has(heading)) groups.set(heading, []);
      groups.get(heading)?.push(one);
    }
    const sections = [...groups].flatMap(([heading, own]) => (own.length > 0 ? this.#groupOf(heading, own) : []));
    const isSieved = sections.length === 0 && this.#objects.length > 0;
    fill(this.#list, isSieved ? make("p", { className: "muted" }, "Nothing matches this filter.") : sections);
  }

  /**
   * @param {string} heading
   * @param {Difference[]} own
   * @returns {HTMLElement}
   */
  #groupOf(heading, own) {
    const limit = this.#limits.get(heading) ?? ROWS;
    const rows = own.filter((one, at) => at < limit || one === this.#chosen).map((one) => this.#rowOf(one));
    const showMore = () => {
      this.#limits.set(heading, limit + ROWS);
      this.#drawList();
    };
    const group = make(
      "details",
      { className: "group", open: !this.#folded.has(heading) || own.some((one) => one === this.#chosen) },
      make("summary", {}, `${heading} (${own.length})`),
      rows,
      own.length > rows.length &&
        button({ id: `more-${heading}`, className: "link" }, showMore, `Show more (${own.length - rows.length} left)`),
    );
    group.ontoggle = () => this.#folded[group.open ? "delete" : "add"](heading);
    return group;
  }

  /**
   * @param {Difference} one
   * @returns {HTMLElement}
   */
  #rowOf(one) {
    const isChosen = one === this.#chosen;
    const paths = [...new Set(one.changes.map(([path]) => path.split(/[.[]/)[0]))];
    const status = one.status === "other" ? "changed" : one.status;
    const row = button(
      { id: `row-${one.id}`, className: `row ${status}`, ariaCurrent: String(isChosen) },
      () => this.#choose(isChosen ? undefined : one, true),
      make("span", { className: "name" }, make("span", { className: "count" }, `${status} `), one.name || one.class),
      make("span", { className: "muted" }, [one.class, paths.join(", ")].filter(Boolean).join(" · ")),
    );
    return make("div", {}, row, isChosen && changesOf(one));
  }
}

/**
 * @param {Difference} one
 * @returns {HTMLElement}
 */
function changesOf({ globalId, changes, truncated }) {
  return make(
    "ul",
    { className: "changes" },
    changes.map(([path, before, after]) =>
      make("li", {}, `${path}: `, make("del", {}, before), " → ", make("ins", {}, after)),
    ),
    truncated && make("li", { className: "muted" }, "and more"),
    globalId && make("li", { className: "muted" }, `GlobalId ${globalId}`),
  );
}

/** @type {(id: string) => string} */
const carried = (id) => document.getElementById(id)?.textContent ?? "";
const differences = /** @type {Differences} */ (await unpack(carried("changes")).json());
document.body.prepend(new ChangesView(differences, /** @type {EncodedScene} */ (JSON.parse(carried("scene")))).element);
