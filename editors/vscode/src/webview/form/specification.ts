// The chosen specification: its own fields, and its facets as rows.

import { button, fill, make } from "../../../../../src/report/check/view/dom.js";
import type { Form, Input, Item, Opened, Row, Side } from "../../form/messages.ts";
import { Field, fieldId } from "./field.ts";
import type { Host } from "./host.ts";
import { problemLines } from "./problems.ts";

const SORTS = {
  entity: "Class",
  property: "Property",
  attribute: "Attribute",
  material: "Material",
  classification: "Classification",
  partOf: "Part of",
};
const HEADINGS: Record<Side, string> = { applicability: "Applies to every object that", requirements: "Each of them" };

type Update = (form: Form, opened: Opened) => void;

/** It is built anew only when its shape changes. Other updates fill it in place, and so keep the focus and any click. */
export class SpecificationView {
  readonly element = make("main", {});
  readonly #host: Host;
  #shape = "";
  #updates: Update[] = [];

  constructor(host: Host) {
    this.#host = host;
  }

  update(form: Form, opened: Opened): void {
    const rows = (side: Side): unknown =>
      opened[side].map((row) => [row.canMoveUp, row.fields?.map(({ label }) => label)]);
    const shape = JSON.stringify([
      opened.index,
      form.specifications.length,
      rows("applicability"),
      rows("requirements"),
    ]);
    if (shape !== this.#shape) {
      [this.#shape, this.#updates] = [shape, []];
      fill(
        this.element,
        this.#head(form, opened),
        this.#side(opened, "applicability"),
        this.#side(opened, "requirements"),
      );
    }
    this.#updates.forEach((update) => update(form, opened));
  }

  /** An element whose children follow the form. */
  #live(className: string, children: (form: Form, opened: Opened) => (Node | string)[]): HTMLElement {
    const element = make("div", { className });
    this.#updates.push((form, opened) => fill(element, children(form, opened)));
    return element;
  }

  #head({ specifications }: Form, { index, fields }: Opened): HTMLElement {
    const [host, item] = [this.#host, { specification: index }];
    let line = 1;
    this.#updates.push((_, opened) => (line = opened.line));
    return make(
      "section",
      {},
      make(
        "div",
        { className: "bar" },
        this.#live("counts", (form) => counts(form.specifications[index]?.counts ?? [])),
        button({ className: "link" }, () => host.post({ kind: "building", line }), "Show in the building"),
        this.#tools(item, "specification", index > 0, index < specifications.length - 1),
      ),
      this.#fields(item, fields, (opened) => opened.fields),
      this.#live("", (_, opened) => problemLines(host, index, opened.problems)),
    );
  }

  #side(opened: Opened, side: Side): HTMLElement {
    const specification = opened.index;
    const adders = Object.entries(SORTS).map(([sort, name]) =>
      button(
        { id: `add-${side}-${sort}` },
        () => this.#host.act({ do: "addFacet", specification, side, sort }, { focus: side }),
        `+ ${name}`,
      ),
    );
    return make(
      "section",
      { id: side, ariaLabel: HEADINGS[side] },
      make("h2", {}, HEADINGS[side]),
      opened[side].map((row, at) =>
        this.#row({ specification, facet: [side, at] }, row, opened[side][at + 1]?.canMoveUp ?? false),
      ),
      make("div", { className: "adders" }, adders),
    );
  }

  #row(item: Required<Item>, first: Row, canMoveDown: boolean): HTMLElement {
    const own = (opened: Opened): Row => opened[item.facet[0]][item.facet[1]] ?? first;
    let line = first.line;
    this.#updates.push((_, opened) => (line = own(opened).line));
    return make(
      "div",
      { className: "row" },
      make(
        "div",
        { className: "bar" },
        this.#live("words", (_, opened) => [own(opened).words]),
        this.#tools(item, "row", first.canMoveUp, canMoveDown),
      ),
      first.fields
        ? this.#fields(item, first.fields, (opened) => own(opened).fields ?? [])
        : button({ className: "link" }, () => this.#host.post({ kind: "text", line }), "Edit this in the text"),
      this.#live("", (_, opened) => problemLines(this.#host, item.specification, own(opened).problems)),
    );
  }

  #fields(item: Item, inputs: Input[], current: (opened: Opened) => Input[]): HTMLElement {
    const fields = inputs.map((input, at) => {
      const field = new Field(this.#host, item, input);
      this.#updates.push((_, opened) => field.update(current(opened)[at] ?? input));
      return { input, element: field.element };
    });
    const isFolded = ({ input }: { input: Input }): boolean => input.isRare && input.text === "";
    const group = (some: typeof fields): HTMLElement =>
      make(
        "div",
        { className: "fields" },
        some.map(({ element }) => element),
      );
    const folded = fields.filter(isFolded);
    const more = folded.length > 0 && make("details", {}, make("summary", {}, "More"), group(folded));
    return make("div", {}, group(fields.filter((field) => !isFolded(field))), more);
  }

  #tools(item: Item, noun: string, canMoveUp: boolean, canMoveDown: boolean): HTMLElement {
    const chosen = (step: number): number => Math.max(item.specification + (item.facet ? 0 : step), 0);
    const tool = (text: string, title: string, press: () => void, disabled = false): HTMLElement =>
      button({ id: fieldId(item, text), title, ariaLabel: title, disabled }, press, text);
    return make(
      "div",
      { className: "tools" },
      tool(
        "↑",
        `Move this ${noun} up`,
        () => this.#host.act({ do: "move", item, up: true }, { chosen: chosen(-1) }),
        !canMoveUp,
      ),
      tool(
        "↓",
        `Move this ${noun} down`,
        () => this.#host.act({ do: "move", item, up: false }, { chosen: chosen(1) }),
        !canMoveDown,
      ),
      tool("Copy", `Copy this ${noun}`, () => this.#host.act({ do: "copy", item }, { chosen: chosen(1) })),
      tool("Delete", `Delete this ${noun}`, () => this.#host.act({ do: "delete", item })),
    );
  }
}

/** The server's lines start with a mark for their grade. */
export function counts(lines: string[]): HTMLElement[] {
  const grade = (line: string): string =>
    /(^|: )[✗⚠]/.test(line) ? "failed" : /(^|: )✓/.test(line) ? "passed" : "muted";
  if (lines.length === 0) return [make("span", { className: "muted" }, "not checked")];
  return lines.map((line) => make("span", { className: grade(line) }, line));
}
