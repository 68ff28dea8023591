// One field. It outlives updates of the form, so that they never disturb the typing.

import { fill, make, sentence } from "../../../../../src/report/check/view/dom.js";
import type { Input, Item, Offer } from "../../form/messages.ts";
import type { Host } from "./host.ts";
import { problemLines } from "./problems.ts";

const PLACEHOLDERS: Record<string, string> = { value: "any", predefinedType: "any", dataType: "any" };
const WITHOUT_CHOICES = ["uri", "instructions"];

export function fieldId({ specification, facet }: Item, key: string): string {
  return [specification, ...(facet ?? []), key].join("-");
}

export class Field {
  readonly element = make("div", { className: "field" });
  readonly #host: Host;
  readonly #item: Item;
  readonly #box = make("input", { type: "text", spellcheck: false, autocomplete: "off" });
  readonly #list = make("ul", { role: "listbox", hidden: true, tabIndex: -1 });
  readonly #control = make("div", { className: "control" });
  readonly #note = make("p", { className: "note", ariaLive: "polite" });
  readonly #problems = make("div", {});
  #input: Input;
  /** Whether the box has text that the file does not. */
  #isDirty = false;
  #choices: Offer["choices"] = [];
  #active = -1;
  #asked = 0;

  constructor(host: Host, item: Item, input: Input) {
    [this.#host, this.#item, this.#input] = [host, item, input];
    const id = fieldId(item, input.key);
    this.element.classList.add(input.key);
    this.element.append(make("label", { htmlFor: id }, input.label), this.#control, this.#note, this.#problems);
    if (input.options.length > 0) return;
    Object.assign(this.#box, { id, placeholder: PLACEHOLDERS[input.key] ?? "" });
    this.#control.append(this.#box, this.#list);
    this.#box.oninput = () => {
      this.#isDirty = true;
      void this.#offer();
    };
    this.#box.onclick = () => void this.#offer();
    this.#box.onfocus = () => void (this.#box.value === "" && this.#offer());
    // When the form is built anew, the box has the focus again at once.
    const hasFocus = (): boolean => document.hasFocus() && document.activeElement === this.#box;
    this.#box.onblur = () => queueMicrotask(() => void (hasFocus() || this.commit()));
    this.#box.onkeydown = (event) => this.#press(event);
    // The box keeps the focus.
    this.#list.onmousedown = (event) => event.preventDefault();
    if (!this.#hasChoices) return;
    Object.assign(this.#box, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
    this.#list.id = `${id}-list`;
    this.#box.setAttribute("aria-controls", this.#list.id);
  }

  get isDirty(): boolean {
    return this.#isDirty;
  }

  get #hasChoices(): boolean {
    return this.#item.facet !== undefined && !WITHOUT_CHOICES.includes(this.#input.key);
  }

  update(input: Input): void {
    this.#input = input;
    fill(this.#problems, problemLines(this.#host, this.#item.specification, input.problems));
    this.element.classList.toggle(
      "wrong",
      input.problems.some(({ severity }) => severity === "error"),
    );
    if (input.options.length > 0) fill(this.#control, input.key === "ifcVersion" ? this.#boxes() : this.#menu());
    if (this.#isDirty) return;
    // Setting an equal text would move the cursor.
    if (this.#box.value !== input.text) this.#box.value = input.text;
    this.#say(input.understood, null);
  }

  async commit(): Promise<void> {
    this.#show([]);
    this.#asked++;
    const text = this.#box.value;
    if (!this.#isDirty || !(await this.#set(text)) || this.#box.value !== text) return;
    this.#isDirty = false;
    this.update(this.#input);
  }

  async #set(text: string): Promise<boolean> {
    try {
      await this.#host.edit({ do: "set", item: this.#item, key: this.#input.key, text });
      return true;
    } catch (error) {
      const cause = (error as Error).message;
      if (this.element.isConnected) this.#say(null, `Not changed: ${cause}`);
      else this.#host.refuse(`${this.#input.label} was not changed to "${text}": ${cause}`);
      return false;
    }
  }

  #menu(): HTMLElement {
    const { key, options, text } = this.#input;
    const all = options.some(([value]) => value === text) ? options : [...options, [text, text]];
    const menu = make(
      "select",
      { id: fieldId(this.#item, key) },
      all.map(([value, words]) => make("option", { value }, words)),
    );
    menu.value = text;
    menu.onchange = () => void this.#set(menu.value).then((isSet) => isSet || (menu.value = text));
    return menu;
  }

  #boxes(): HTMLElement[] {
    const chosen = this.#input.text.split(/\s+/);
    const boxes = this.#input.options.map(([value]) =>
      make("input", { type: "checkbox", id: fieldId(this.#item, value), value, checked: chosen.includes(value) }),
    );
    for (const box of boxes) {
      const values = (): string[] => boxes.filter((one) => one.checked).map((one) => one.value);
      box.onchange = () => void this.#set(values().join(" ")).then((isSet) => isSet || (box.checked = !box.checked));
    }
    return boxes.map((box) => make("label", { className: "option" }, box, box.value));
  }

  async #offer(): Promise<void> {
    if (!this.#hasChoices) return;
    const asked = ++this.#asked;
    const offer = await this.#host.choices(this.#item, this.#input.key, this.#box.value).catch(() => undefined);
    if (!offer || asked !== this.#asked || document.activeElement !== this.#box) return;
    this.#show(offer.choices);
    if (this.#input.key === "value" || offer.refusal)
      this.#say(offer.understood, offer.refusal && sentence(offer.refusal));
  }

  #show(choices: Offer["choices"], active = -1): void {
    [this.#choices, this.#active, this.#list.hidden] = [choices, active, choices.length === 0];
    const options = choices.map(({ label, detail, text }, at) =>
      make(
        "li",
        {
          id: `${this.#list.id}-${at}`,
          role: "option",
          ariaSelected: String(at === active),
          onclick: () => void this.#take(text),
        },
        make("span", {}, label),
        make("span", { className: "muted" }, detail),
      ),
    );
    fill(this.#list, options);
    if (this.#hasChoices) this.#box.ariaExpanded = String(choices.length > 0);
    this.#box.setAttribute("aria-activedescendant", options[active]?.id ?? "");
    options[active]?.scrollIntoView({ block: "nearest" });
  }

  #take(text: string): Promise<void> {
    [this.#box.value, this.#isDirty] = [text, true];
    return this.commit();
  }

  #press(event: KeyboardEvent): void {
    const [count, chosen] = [this.#choices.length, this.#choices[this.#active]];
    if (event.key === "ArrowDown" && count === 0) void this.#offer();
    else if (event.key === "ArrowDown") this.#show(this.#choices, (this.#active + 1) % count);
    else if (event.key === "ArrowUp" && count > 0)
      this.#show(this.#choices, (Math.max(this.#active, 0) + count - 1) % count);
    else if (event.key === "Enter") void (chosen ? this.#take(chosen.text) : this.commit());
    else if (event.key === "Escape") this.#giveUp();
    else if (event.key === "s" && (event.ctrlKey || event.metaKey) && this.#isDirty) {
      // The editor would save without the text that is being typed.
      event.stopPropagation();
      void this.commit().then(() => this.#host.post({ kind: "save" }));
    } else return void (event.key === "Tab" && chosen && this.#take(chosen.text));
    event.preventDefault();
  }

  /** Closes the list, or else drops what was typed. */
  #giveUp(): void {
    this.#isDirty &&= this.#choices.length > 0;
    this.#show([]);
    this.update(this.#input);
  }

  #say(understood: string | null, refusal: string | null): void {
    this.#note.textContent = refusal ?? understood;
    this.#note.classList.toggle("refusal", refusal !== null);
  }
}
