import assert from "node:assert/strict";
import { test } from "node:test";
import { html } from "../../src/panel/html.ts";
import { renderHeader, renderResults } from "../../src/panel/render.ts";
import type { Specification } from "../../src/report.ts";
import { failure, model, report, specification } from "./fixtures.ts";

function render(one: Specification, filter = "", extended = new Map<string, number>()): string {
  return renderResults(report([model("a.ifc", one)]), { filter, extended }).markup;
}

function rows(markup: string): number[] {
  return [...markup.matchAll(/guid(\d+)x/g)].map((match) => Number(match[1]));
}

const twelve = Array.from({ length: 12 }, (_, index) => failure(index + 1));

test("inserted text is escaped, and inserted markup is not", () => {
  assert.equal(
    html`<p>${[`<&>"'`, html`<br>`, 0, false, undefined]}</p>`.markup,
    "<p>&#60;&#38;&#62;&#34;&#39;<br>0</p>",
  );
});

test("every text of a report stays text", () => {
  const text = '"><img>';
  const one = specification([{ ...failure(1, text), class: text, globalId: text, reasons: [{ message: text }] }], {
    name: text,
    summary: text,
    description: text,
    instructions: text,
    notes: [text],
    meaning: [{ text, parts: [{ text, parts: [] }] }],
    requirements: [{ instructions: text, failed: 1 }],
  });
  const whole = { ...report([model(text, one), model("b.ifc")], [text]), title: text };
  const markup =
    renderHeader({ document: "", report: whole }).markup +
    renderResults(whole, { filter: "", extended: new Map() }).markup;
  assert.doesNotMatch(markup, /<img/);
  assert.equal(markup.match(/&#34;&#62;&#60;img&#62;/g)?.length, 15);
});

test("the filter needs every word, in the failure or the specification's name", () => {
  assert.deepEqual(rows(render(specification(twelve), " RATED #11 rating")), [11]);
  assert.match(render(specification(twelve), "door"), /Nothing matches/);
});

test("a long table is shown in parts", () => {
  assert.equal(rows(render(specification(twelve))).length, 10);
  assert.equal(rows(render(specification(twelve), "", new Map([["0/0", 1]]))).length, 12);
});

test("the filter admits that it has not seen every failure", () => {
  assert.match(render(specification(twelve, { failed: 30 }), "door"), /first 12 of 30 failures/);
});

test("the bar shows the share that passed, and none where the failure has no elements", () => {
  assert.match(render(specification(twelve.slice(2))), /value="0.75"/);
  assert.match(render(specification([], { status: "fail", applicable: 0 })), /value="0"/);
  assert.match(render(specification([], { applicable: 0 })), /value="1"/);
});
