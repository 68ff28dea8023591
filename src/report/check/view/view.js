// The results view: totals and filters, the list, the building and a card, all following one choice.

/** @import { Motif } from "./building.js" */
/** @import { Entry } from "./list.js" */
/** @import { Choice, Grade, Host, Model, ViewData } from "./types.js" */
import { Building } from "./building.js";
import { cardOf } from "./card.js";
import { button, fill, make, offer, sentence } from "./dom.js";
import { Sieve, shortNames } from "./filter.js";
import { GRADES, chosenReasons, listOf } from "./list.js";

const PROBLEMS_LISTED = 50;

export class ResultsView {
  #host;
  #header = make("header", {});
  #search = make("input", { type: "search", ariaLabel: "Search", placeholder: "Name, room or reason" });
  #storeys = make("select", { ariaLabel: "Storey" });
  #classes = make("select", { ariaLabel: "Class" });
  #list = make("main", {});
  #plans = make("footer", {});
  #card = make("aside", { className: "card", ariaLabel: "The chosen element", hidden: true });
  #building = new Building((ids) => this.#pick(ids));
  /** @type {ViewData | undefined} */
  #data;
  /** @type {Entry[]} */
  #entries = [];
  /** @type {Choice} */
  #choice = { model: 0 };
  /** @type {Grade | undefined} */
  #grade;
  /** @type {Set<Grade>} */
  #unfolded = new Set(["failed", "invalid"]);
  #moreRows = 0;
  /** The path and the version of the model that the building shows. */
  /** @type {(string | undefined)[]} */
  #loaded = [];

  /** @param {Host} host */
  constructor(host) {
    this.#host = host;
    const filters = make(
      "search",
      { oninput: ({ target }) => this.#filter(target !== this.#search) },
      this.#search,
      this.#storeys,
      this.#classes,
    );
    const results = make("div", { className: "results" }, this.#header, filters, this.#list, this.#plans);
    this.element = make(
      "div",
      { className: "view" },
      results,
      make("div", { className: "side" }, this.#building.element, this.#card),
    );
    this.element.addEventListener("keydown", ({ key }) => key === "Escape" && this.#closeCard());
  }

  /**
   * Shows new results. What the user has chosen stays, as far as it is still there.
   * @param {ViewData} data
   * @returns {void}
   */
  update(data) {
    const before = this.#model?.results[this.#choice.result ?? -1];
    const model = data.models[this.#choice.model] ? this.#choice.model : 0;
    const results = data.models[model]?.results ?? [];
    const isInPlace = results[this.#choice.result ?? -1]?.name === before?.name;
    const result = isInPlace ? (this.#choice.result ?? -1) : results.findIndex((one) => one.name === before?.name);
    const isNewModel = this.#model?.version !== data.models[model]?.version;
    const requirement =
      results[result]?.requirements.length === before?.requirements.length ? this.#choice.requirement : undefined;
    // Another export has other ids.
    this.#choice = {
      model,
      result: result < 0 ? undefined : result,
      requirement,
      object: isNewModel ? undefined : this.#choice.object,
    };
    this.#data = data;
    if (results[result]) this.#unfolded.add(results[result].grade);
    const elements = data.models.flatMap((one) => one.elements);
    const sorted = (/** @type {string[]} */ names) =>
      [...new Set(names)].sort(new Intl.Collator("en", { numeric: true }).compare);
    offer(this.#storeys, "All storeys", sorted(elements.flatMap((thing) => thing.storey ?? [])));
    offer(this.#classes, "All classes", sorted(elements.map((thing) => thing.class)));
    const source = (/** @type {string} */ svg) => `data:image/svg+xml,${encodeURIComponent(svg)}`;
    const plans = data.models.flatMap(({ plan, path }) =>
      plan ? make("img", { src: source(plan), alt: `The storeys of ${path}` }) : [],
    );
    fill(this.#plans, plans.length > 0 && make("details", {}, make("summary", {}, "Storey plans"), plans));
    this.#filter(false);
  }

  /**
   * Chooses the rule that starts on a line of its file, and one of its objects.
   * @param {number} line
   * @param {{ model?: number, object?: number, isRoomRule?: boolean, result?: number }} [within]
   * @returns {void}
   */
  reveal(line, { model, object, isRoomRule = false, result: position } = {}) {
    this.#clearFilters();
    const own = this.#entries.filter(
      ({ result, choice }) =>
        result.isRoomRule === isRoomRule && result.line === line && (model ?? choice.model) === choice.model,
    );
    // Several rules may share a line.
    const entry =
      own.find(({ choice }) => choice.result === position) ?? own.find(({ result }) => result.failed > 0) ?? own[0];
    if (entry) this.choose({ ...entry.choice, object });
  }

  /**
   * @param {Choice} choice
   * @param {boolean} [aims] Whether the camera follows.
   * @returns {void}
   */
  choose(choice, aims = true) {
    if (choice.result !== this.#choice.result) this.#moreRows = 0;
    this.#choice = choice;
    if (!this.#entry && choice.result !== undefined) this.#clearFilters();
    if (this.#entry) this.#unfolded.add(this.#entry.result.grade);
    this.#draw(aims);
    (this.#list.querySelector("[aria-current=true]") ?? this.#list.querySelector(".open"))?.scrollIntoView({
      block: "nearest",
    });
  }

  /** @returns {Model | undefined} */
  get #model() {
    return this.#data?.models[this.#choice.model];
  }

  /** @returns {Entry | undefined} */
  get #entry() {
    return this.#entries.find(
      ({ choice }) => choice.model === this.#choice.model && choice.result === this.#choice.result,
    );
  }

  /** @returns {void} */
  #clearFilters() {
    [this.#search.value, this.#storeys.value, this.#classes.value, this.#grade] = ["", "", "", undefined];
    this.#filter(false);
  }

  /**
   * @param {boolean} aims
   * @returns {void}
   */
  #filter(aims) {
    const filter = { text: this.#search.value, storey: this.#storeys.value, className: this.#classes.value };
    const models = this.#data?.models ?? [];
    const names = models.length > 1 ? shortNames(models.map(({ path }) => path)) : [];
    this.#entries = models.flatMap((model, position) => {
      const sieve = new Sieve(model, filter);
      return model.results.flatMap((result, at) => {
        const reasons = (this.#grade ?? result.grade) === result.grade && sieve.reasons(result);
        return reasons
          ? { model, result, reasons, choice: { model: position, result: at }, modelName: names[position] ?? "" }
          : [];
      });
    });
    this.#draw(aims);
  }

  /**
   * @param {boolean} aims
   * @returns {void}
   */
  #draw(aims) {
    if (!this.#data) return;
    const [model, position] = [this.#model, this.#choice.model];
    const isFiltered = Boolean(this.#search.value || this.#storeys.value || this.#classes.value || this.#grade);
    const showMore = () => {
      this.#moreRows++;
      this.#draw(false);
    };
    const state = { choice: this.#choice, unfolded: this.#unfolded, moreRows: this.#moreRows, isFiltered, showMore };
    const list = listOf(this.#entries, {
      ...state,
      choose: (choice) => this.choose(choice),
      editRule: this.#host.editRule,
    });
    fill(this.#header, this.#heading(this.#data));
    fill(
      this.#list,
      list.length === 0 && isFiltered ? make("p", { className: "muted" }, "Nothing matches this filter.") : list,
    );
    this.element.classList.toggle("empty", !model);
    if (!model) return;
    // The card takes room from the building, so it comes before the camera is aimed.
    void this.#drawCard(model);
    const [whole, thinned] = model.sceneKeys.map((key) => `${model.path} ${model.version} ${key}`);
    const isLoaded = this.#loaded[0] === whole && (!this.#building.isThinned || this.#loaded[1] === thinned);
    this.#loaded = [whole, thinned];
    if (!isLoaded) void this.#building.load(() => this.#host.scene(position));
    this.#building.show(this.#motif(model), aims ? { storey: this.#storeys.value || undefined } : undefined);
    this.#building.standIn(this.#host.picture?.(position, this.#choice.result ?? -1));
  }

  /**
   * @param {ViewData} data
   * @returns {(Node | false)[]}
   */
  #heading(data) {
    const totals = GRADES.map(([grade, words]) => {
      const press = () => {
        this.#grade = this.#grade === grade ? undefined : grade;
        this.#filter(false);
      };
      const properties = {
        id: `only-${grade}`,
        className: grade,
        disabled: data.totals[grade] === 0 && this.#grade !== grade,
      };
      return button(
        { ...properties, ariaPressed: String(this.#grade === grade) },
        press,
        make("b", {}, String(data.totals[grade])),
        ` ${words}`,
      );
    });
    const problems = data.problems.map(
      ({ path, line, message }) => `${shortNames([path]).join()}, line ${line}: ${message}`,
    );
    const listed = make(
      "ul",
      {},
      problems.slice(0, PROBLEMS_LISTED).map((text) => make("li", {}, text)),
    );
    const since = data.models.flatMap((model) => model.since ?? []);
    return [
      make("h1", {}, data.title),
      make("p", { className: "muted" }, shortNames(data.models.map(({ path }) => path)).join(", ")),
      ...[data.description ?? [], since].flat().map((text) => make("p", {}, text)),
      ...this.#host.extras(data),
      ...data.obstacles.map((cause) => make("p", { className: "note problem" }, sentence(cause))),
      problems.length > 0 &&
        make("details", { className: "note" }, make("summary", {}, `Faults in the files: ${problems.length}`), listed),
      data.models.length > 0 && make("div", { className: "totals", role: "group", ariaLabel: "Show only" }, totals),
    ];
  }

  /**
   * Without a chosen result, all that fails in the list is red, but for the rooms, which would hide the rest.
   * @param {Model} model
   * @returns {Motif}
   */
  #motif(model) {
    const [entry, { object, requirement }] = [this.#entry, this.#choice];
    const thing = (/** @type {Entry} */ { result }, /** @type {number} */ at) =>
      model.elements[result.reasons[at]?.[0] ?? -1];
    const picked = object === undefined ? [] : [object];
    if (!entry) {
      const things = new Set(
        this.#entries.flatMap((one) => (one.model === model ? one.reasons.map((at) => thing(one, at)) : [])),
      );
      const failing = [...things].flatMap((one) => (one && !["IfcSpace", "IfcZone"].includes(one.class) ? one.id : []));
      return {
        failing,
        aside: [],
        passing: [],
        picked: picked.filter((id) => !failing.includes(id)),
        routes: [],
        isOverview: true,
      };
    }
    const [{ unlisted, routes, reasons: all }, reasons] = [entry.result, chosenReasons(entry, this.#choice)];
    const own = reasons.filter((at) => thing(entry, at)?.id === object);
    const ids = (/** @type {number[]} */ some) => some.flatMap((at) => thing(entry, at)?.id ?? []);
    const rest = reasons.length === all.length && requirement === undefined ? unlisted.failing : [];
    const lines = (own.length > 0 ? own : reasons).flatMap((at) => (routes[at] ? [routes[at]] : []));
    if (own.length > 0)
      return {
        failing: picked,
        aside: [...ids(reasons), ...rest],
        passing: unlisted.passing,
        picked: [],
        routes: lines,
      };
    return { failing: [...ids(reasons), ...rest], aside: [], passing: unlisted.passing, picked, routes: lines };
  }

  /**
   * A click in the building selects a row: in the chosen result, or without one, in the first that the element fails.
   * @param {number[]} ids
   * @returns {void}
   */
  #pick(ids) {
    const entries = this.#entry ? [this.#entry] : this.#entries.filter(({ model }) => model === this.#model);
    for (const entry of entries) {
      const failing = new Set(
        chosenReasons(entry, this.#choice).map((at) => entry.model.elements[entry.result.reasons[at]?.[0] ?? -1]?.id),
      );
      const object = ids.find((id) => failing.has(id));
      if (object !== undefined) return this.choose({ ...this.#choice, ...entry.choice, object }, false);
    }
    this.choose(
      { ...this.#choice, object: ids.find((id) => this.#entry?.result.unlisted.passing.includes(id)) ?? ids[0] },
      false,
    );
  }

  /** @returns {void} */
  #closeCard() {
    const row = `row-${this.#choice.object}`;
    this.choose({ ...this.#choice, object: undefined }, false);
    document.getElementById(row)?.focus();
  }

  /**
   * @param {Model} model
   * @returns {Promise<void>}
   */
  async #drawCard(model) {
    const [choice, { openModel }] = [this.#choice, this.#host];
    this.#card.hidden = choice.object === undefined;
    if (choice.object === undefined) return fill(this.#card);
    const cards = await this.#host.cards(choice.model, choice.object).catch(() => null);
    if (choice !== this.#choice) return;
    const actions = {
      close: () => this.#closeCard(),
      choose: (/** @type {number} */ result) =>
        this.choose({ model: choice.model, result, object: choice.object }, false),
      openModel: openModel && ((/** @type {number} */ line) => openModel(choice.model, line)),
    };
    fill(this.#card, cardOf(model, choice.object, cards, actions));
  }
}
