// The script inside the form: the list of specifications beside the chosen one.

import { button, fill, make, sentence } from "../../../../../src/report/check/view/dom.js";
import type { COMMANDS, Form, FromForm, Intent, Offer, Question, ToForm } from "../../form/messages.ts";
import { Questions } from "../questions.ts";
import type { Host } from "./host.ts";
import { GONE, Identities, SIDES } from "./identities.ts";
import { problemLines } from "./problems.ts";
import { counts, SpecificationView } from "./specification.ts";

declare function acquireVsCodeApi(): { postMessage(message: FromForm): void };

const extension = acquireVsCodeApi();
const questions = new Questions<Question>((message) => extension.postMessage(message));
let shown: Form | undefined;
/** Each edit is made on the form that the one before it left. */
let edits: Promise<unknown> = Promise.resolve();
/** The edit that is under way, until a form shows it. */
let pending: Intent | undefined;
const identities = new Identities();

function edit(wanted: Intent, step?: number): Promise<void> {
  const problem = problemOf(wanted);
  const done = edits.then(async () => {
    if (problemOf(wanted) !== problem) throw new Error(GONE);
    const intent = identities.placeIntent(wanted);
    const own =
      "item" in intent ? intent.item.specification : "specification" in intent ? intent.specification : intent.after;
    const chosen = step === undefined ? (shown?.chosen?.index ?? 0) : Math.max((own ?? -1) + step, 0);
    pending = intent;
    show((await questions.ask({ kind: "edit", version: shown?.version ?? 0, intent, chosen })) as Form);
  });
  edits = done.catch(() => undefined).then(() => (pending = undefined));
  return done;
}

/** What the number of a fix stands for at present. */
function problemOf(intent: Intent): string | undefined {
  const opened = shown?.chosen;
  if (intent.do !== "fix" || !opened) return undefined;
  const owners = [opened, ...SIDES.flatMap((side) => opened[side])].flatMap((one) => [one, ...(one.fields ?? [])]);
  const problem = owners.flatMap((owner) => owner.problems).find(({ index }) => index === intent.problem);
  return JSON.stringify([identities.specificationAt(opened.index), problem?.message, problem?.fixes]);
}

const host: Host = {
  edit,
  act(intent, { step, focus } = {}) {
    edit(intent, step).then(
      () => focus && focusOn(focus),
      (error: unknown) => host.refuse((error as Error).message),
    );
  },
  refuse: (cause) => void (refusal.textContent = cause),
  choices: (item, key, text) =>
    edits.then(() => questions.ask({ kind: "choices", item: identities.place(item), key, text }) as Promise<Offer>),
  post: (message) => void edits.then(() => extension.postMessage(message)),
};

const command = (name: keyof typeof COMMANDS, ...label: (string | Node)[]): Node =>
  button({ id: name }, () => host.post({ kind: "command", name }), ...label);
const [title, models, notices] = [make("h1", {}), make("span", {}), make("div", { className: "notices" })];
const refusal = make("p", { className: "refusal", role: "alert" });
const search = make("input", {
  type: "search",
  placeholder: "Find a specification",
  ariaLabel: "Find a specification",
});
const list = make("div", { className: "list" });
const view = new SpecificationView(host, identities);
const add = (): void => {
  const after = shown?.chosen ? identities.specificationAt(shown.chosen.index) : undefined;
  search.value = "";
  host.act({ do: "addSpecification", after }, { step: 1, focus: "name" });
};
const navigation = make(
  "nav",
  { hidden: true },
  button({ id: "add", className: "primary" }, add, "New specification"),
  search,
  list,
);

/** On a new specification's name, or on the first empty field of a side that is not yet filled in. */
function focusOn(place: string): void {
  const empty = [...document.querySelectorAll<HTMLInputElement>(`#${place} .row`)]
    .map((row) => row.querySelector<HTMLInputElement>("input"))
    .findLast((box) => box?.value === "");
  const box = place === "name" ? view.element.querySelector<HTMLInputElement>("input") : empty;
  box?.focus();
  box?.select();
}

function choose(specification: number): void {
  edits
    .then(() => extension.postMessage({ kind: "choose", chosen: identities.positionOf(specification) }))
    .catch(() => host.refuse(GONE));
}

/** The buttons stay, since a click that starts before an update must not be lost. */
function showList({ specifications, chosen }: Form): void {
  while (list.children.length > specifications.length) list.lastChild?.remove();
  specifications.forEach(({ name, counts: lines, errors }, at) => {
    const entry = (list.children[at] ??
      list.appendChild(button({}, () => choose(identities.specificationAt(at))))) as HTMLElement;
    entry.hidden = !name.toLowerCase().includes(search.value.trim().toLowerCase());
    entry.ariaCurrent = String(at === chosen?.index);
    const mistakes =
      errors > 0 && make("span", { className: "failed" }, errors === 1 ? "1 mistake" : `${errors} mistakes`);
    fill(entry, make("strong", {}, name || "Without a name"), mistakes || counts(lines));
  });
}

function show(form: Form): void {
  if (shown && form.version < shown.version) return;
  identities.follow(form, pending);
  if (form.version !== shown?.version) [refusal.textContent, pending] = ["", undefined];
  const hasMoved = form.chosen?.index !== shown?.chosen?.index;
  shown = form;
  title.textContent = form.title;
  models.textContent = form.models.length > 0 ? `Model: ${form.models.join(", ")}` : "Link a model";
  const toText = (): void => host.post({ kind: "text", line: form.problems[0]?.line ?? 1 });
  const obstacle =
    form.obstacle && make("p", {}, sentence(form.obstacle), button({ className: "link" }, toText, "Open the text"));
  fill(notices, obstacle, problemLines(host, 0, form.problems));
  navigation.hidden = form.obstacle !== null;
  view.element.hidden = form.chosen === null;
  showList(form);
  if (form.chosen) view.update(form, form.chosen);
  if (hasMoved) list.querySelector("[aria-current=true]")?.scrollIntoView({ block: "nearest" });
}

window.addEventListener("message", ({ data: message }: MessageEvent<ToForm>) => {
  if (message.kind === "form") show(message.form);
  else if (message.kind === "answer") questions.settle(message);
  else fill(notices, make("p", { className: "refusal" }, message.cause));
});

search.oninput = () => shown && showList(shown);
const header = make(
  "header",
  {},
  title,
  command("link", models),
  command("results", "Show results"),
  command("table", "Export a spreadsheet"),
);
document.body.append(header, notices, refusal, make("div", { className: "columns" }, navigation, view.element));
host.post({ kind: "choose", chosen: 0 });
