// The chosen specification: its own fields, and its facets as rows.

import { button, fill, make } from "../../../../../src/report/check/view/dom.js";
import type { Form, Input, Item, Opened, Row, Side } from "../../form/messages.ts";
import { Field, fieldId } from "./field.ts";
import type { Host } from "./host.ts";
import { type Identities, SIDES } from "./identities.ts";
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

/**
 * It is built anew only when its shape changes, and even then keeps its fields with what is typed in them.
 * Other updates fill it in place, and so keep any click.
 */
export class SpecificationView {
  readonly element = make("main", {});
  readonly #host: Host;
  readonly #identities: Identities;
  #shape = "";
  #updates: Update[] = [];
  #kept = new Map<string, Field>();
  /** While it is being built, the fields that it had. */
  #spare = new Map<string, Field>();
  #focused: Element | null = null;

  constructor(host: Host, identities: Identities) {
    [this.#host, this.#identities] = [host, identities];
  }

  update(form: Form, opened: Opened): void {
    const id = this.#identities.specificationAt(opened.index);
    const rows = (side: Side): unknown => [
      this.#identities.rowsOf(id, side),
      opened[side].map((row) => [row.canMoveUp, row.fields?.map(({ label }) => label)]),
    ];
    const shape = JSON.stringify([id, opened.index, form.specifications.length, SIDES.map(rows)]);
    if (shape === this.#shape) this.#updates.forEach((update) => update(form, opened));
    else this.#build(form, opened, id, shape);
  }

  #build(form: Form, opened: Opened, id: number, shape: string): void {
    [this.#shape, this.#updates, this.#spare, this.#kept] = [shape, [], this.#kept, new Map<string, Field>()];
    this.#focused = document.activeElement;
    const focusedId = this.element.contains(this.#focused) ? this.#focused?.id : undefined;
    fill(
      this.element,
      this.#head(form, opened, id),
      SIDES.map((side) => this.#side(opened, id, side)),
    );
    this.#updates.forEach((update) => update(form, opened));
    if (focusedId) document.getElementById(focusedId)?.focus({ preventScroll: true });
    this.#spare.forEach((field) => void field.commit());
    this.#spare.clear();
  }

  /** An element whose children follow the form. */
  #live(className: string, children: (form: Form, opened: Opened) => (Node | string)[]): HTMLElement {
    const element = make("div", { className });
    this.#updates.push((form, opened) => fill(element, children(form, opened)));
    return element;
  }

  #head({ specifications }: Form, { index, fields }: Opened, specification: number): HTMLElement {
    const [host, item] = [this.#host, { specification }];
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
      this.#live("", (_, opened) => problemLines(host, specification, opened.problems)),
    );
  }

  #side(opened: Opened, specification: number, side: Side): HTMLElement {
    const ids = this.#identities.rowsOf(specification, side);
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
        this.#row({ specification, facet: [side, ids[at] ?? -1] }, at, row, opened[side][at + 1]?.canMoveUp ?? false),
      ),
      make("div", { className: "adders" }, adders),
    );
  }

  #row(item: Required<Item>, at: number, first: Row, canMoveDown: boolean): HTMLElement {
    const own = (opened: Opened): Row => opened[item.facet[0]][at] ?? first;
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
      const key = `${fieldId(item, input.key)} ${input.label}`;
      const field = this.#spare.get(key) ?? new Field(this.#host, item, input);
      this.#spare.delete(key);
      this.#kept.set(key, field);
      this.#updates.push((_, opened) => field.update(current(opened)[at] ?? input));
      return { input, element: field.element, isInUse: field.isDirty || field.element.contains(this.#focused) };
    });
    const isFolded = ({ input, isInUse }: (typeof fields)[number]): boolean =>
      input.isRare && input.text === "" && !isInUse;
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
    const then = (step: number): { step?: number } => (item.facet ? {} : { step });
    const tool = (text: string, title: string, press: () => void, disabled = false): HTMLElement =>
      button({ id: fieldId(item, text), title, ariaLabel: title, disabled }, press, text);
    return make(
      "div",
      { className: "tools" },
      tool("↑", `Move this ${noun} up`, () => this.#host.act({ do: "move", item, up: true }, then(-1)), !canMoveUp),
      tool("↓", `Move this ${noun} down`, () => this.#host.act({ do: "move", item, up: false }, then(1)), !canMoveDown),
      tool("Copy", `Copy this ${noun}`, () => this.#host.act({ do: "copy", item }, then(1))),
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
