// A report as the panel's markup.

import {
  elementName,
  fileName,
  modelName,
  overview,
  sentence,
  type Clause,
  type Failure,
  type Report,
  type Specification,
} from "../report.ts";
import { html, type Html } from "./html.ts";
import type { FromPage, ToPage } from "./messages.ts";

const FIRST_ROWS = 10;
const MORE_ROWS = 200;
const VERDICTS = { pass: "✓", fail: "✗", invalid: "!" };

export interface View {
  filter: string;
  /** How often "Show more" was pressed, by the table's key. */
  extended: Map<string, number>;
}

function button(look: string, label: string, message: FromPage, title = ""): Html {
  return html`<button class="${look}" title="${title}" data-message="${JSON.stringify(message)}">${label}</button>`;
}

export function renderHeader({ document, report }: ToPage): Html {
  if (!report) return html`<p>${document ? "Waiting for the check…" : "Open an IDS file to see its results here."}</p>`;
  const { state, text } = overview(report);
  const problems = state === "unlinked" ? [] : report.errors;
  return html`<div>
      <h1>${report.title?.trim() ? report.title : fileName(report.ids)}</h1>
      <p class="muted">${text}</p>
    </div>
    ${report.errors.length === 0 && button("action", "Export a report", { kind: "export" })}
    ${report.models.length === 0 && button("action", "Link a model", { kind: "link" })}
    ${problems.map((cause) => html`<p class="problem">${sentence(cause)}</p>`)}`;
}

export function renderResults(report: Report, view: View): Html {
  const sections = report.models.flatMap((model, modelIndex) => {
    const cards = model.specifications.flatMap(
      (one, index) => card(one, modelIndex, `${modelIndex}/${index}`, view) ?? [],
    );
    return cards.length > 0
      ? html`${report.models.length > 1 && html`<h2>${modelName(model, report)}</h2>`}${cards}`
      : [];
  });
  return sections.length === 0 && view.filter
    ? html`<p class="muted">Nothing matches this filter.</p>`
    : html`${sections}`;
}

function card(specification: Specification, model: number, key: string, view: View): Html | undefined {
  const { name, line, status, applicable, failed, failures } = specification;
  const terms = view.filter
    .toLowerCase()
    .split(/\s+/)
    .filter((term) => !name.toLowerCase().includes(term));
  const matching = failures.filter((failure) => matches(failure, terms));
  // A match may be among the failures that the server did not list, so such a card stays.
  const isCut = failures.length > 0 && failures.length < failed;
  if (terms.length > 0 && matching.length === 0 && !isCut) return undefined;

  const passed = status === "pass" ? 1 : applicable > failed && failed > 0 ? 1 - failed / applicable : 0;
  const advice = [
    specification.instructions,
    ...specification.requirements.filter((one) => one.failed > 0).map((one) => one.instructions),
  ];
  return html`<article class="${status}">
    <h3>
      <span class="verdict" role="img" aria-label="${status}">${VERDICTS[status]}</span>
      ${button("name", name || "(no name)", { kind: "specification", line }, "Show in the IDS file")}
      <span class="summary">${specification.summary}</span>
    </h3>
    <progress value="${passed}" aria-label="Share that passed"></progress>
    ${specification.description && html`<p>${specification.description}</p>`}
    <ul class="meaning">${specification.meaning.map(clause)}</ul>
    ${[...(specification.notes ?? []), ...advice].map((note) => note && html`<p class="note">${note}</p>`)}
    ${matching.length > 0 && table(matching, model, key, view)}
    ${isCut && html`<p class="muted">The table and the filter cover the first ${failures.length} of ${failed} failures. An exported report has them all.</p>`}
  </article>`;
}

function matches(failure: Failure, terms: string[]): boolean {
  const text = [elementName(failure), failure.globalId, ...failure.reasons.map((one) => one.message)]
    .join(" ")
    .toLowerCase();
  return terms.every((term) => text.includes(term));
}

function clause({ text, parts }: Clause): Html {
  return html`<li>${text}${parts.length > 0 && html`<ul>${parts.map(clause)}</ul>`}</li>`;
}

function table(failures: Failure[], model: number, key: string, view: View): Html {
  const shown = failures.slice(0, FIRST_ROWS + MORE_ROWS * (view.extended.get(key) ?? 0));
  const left = failures.length - shown.length;
  return html`<table>
      <thead><tr><th>Element</th><th>Problem</th></tr></thead>
      <tbody>${shown.map((failure) => row(failure, model))}</tbody>
    </table>
    ${left > 0 && html`<button class="link" data-more="${key}">Show more (${left} left)</button>`}`;
}

function row(failure: Failure, model: number): Html {
  return html`<tr>
    <td>
      ${button("link", elementName(failure), { kind: "element", model, line: failure.line }, "Show in the model")}
      <div class="global-id">${failure.globalId ?? ""}</div>
    </td>
    <td>${failure.reasons.map((reason) => html`<div>${reason.message}</div>`)}</td>
  </tr>`;
}
