// Searches and pages through the rows that each table carries as data. Only the rows in view become elements.
"use strict";

const FIRST_ROWS = Number(document.currentScript?.dataset.firstRows);
const MORE_ROWS = 500;

/** @typedef {(string | number)[]} Row */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {ParentNode} parent
 * @param {Tag} tag
 * @returns {HTMLElementTagNameMap[Tag]}
 */
const first = (parent, tag) => /** @type {HTMLElementTagNameMap[Tag]} */ (parent.querySelector(tag));

/** @param {Element | null} element */
const words = (element) => element?.textContent?.toLowerCase() ?? "";

class Failures {
  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    /** @type {Row[]} */
    this.rows = JSON.parse(first(element, "script").text);
    this.matching = this.rows;
    /** @type {string[] | undefined} */
    this.texts = undefined;
    this.body = first(element, "tbody");
    this.more = first(element, "button");
    this.more.addEventListener("click", () => this.show(MORE_ROWS));
  }

  /**
   * Keeps the rows that hold every term, and says how many those are.
   * @param {string[]} terms
   */
  filter(terms) {
    const caption = words(this.element.querySelector("caption"));
    const open = terms.filter((term) => !caption.includes(term));
    const texts = (this.texts ??= this.rows.map((row) => `${row.join(" ")} #${row[3]}`.toLowerCase()));
    this.matching = this.rows.filter((_, index) => open.every((term) => texts[index].includes(term)));
    this.element.hidden = this.matching.length === 0;
    this.body.replaceChildren();
    this.show(FIRST_ROWS);
    return this.matching.length;
  }

  /** @param {number} count */
  show(count) {
    const [shown, columns] = [this.body.rows.length, this.element.querySelectorAll("th").length];
    for (const row of this.matching.slice(shown, shown + count)) {
      const line = this.body.insertRow();
      row.slice(0, columns).forEach((cell) => (line.insertCell().textContent = String(cell)));
    }
    const left = this.matching.length - this.body.rows.length;
    this.more.hidden = left === 0;
    this.more.textContent = `and ${left} more`;
  }
}

const specifications = [...document.querySelectorAll("article")].map((article) => ({
  article,
  title: words(first(article, "h3")),
  tables: [...article.querySelectorAll("div.failures")].map((table) => new Failures(/** @type {HTMLElement} */ (table))),
}));

/** @param {string} query */
function search(query) {
  const terms = query.toLowerCase().split(/\s+/).filter(Boolean);
  let total = 0;
  for (const { article, title, tables } of specifications) {
    const open = terms.filter((term) => !title.includes(term));
    const found = tables.reduce((sum, table) => sum + table.filter(open), 0);
    article.hidden = found === 0 && open.length > 0;
    total += found;
  }
  for (const group of document.querySelectorAll("div.group")) {
    group.toggleAttribute("hidden", !group.querySelector(".failures:not([hidden])"));
  }
  document.querySelectorAll(".overview, .problems, figure").forEach((part) => part.toggleAttribute("hidden", terms.length > 0));
  first(document, "output").textContent = terms.length ? `${total} matching ${total === 1 ? "failure" : "failures"}` : "";
}

const input = first(document, "input");
input.addEventListener("input", () => search(input.value));
first(document, "search").hidden = false;
