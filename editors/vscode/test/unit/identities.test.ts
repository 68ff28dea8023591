import assert from "node:assert/strict";
import { test } from "node:test";
import type { Form, Intent, Item, Row } from "../../src/form/messages.ts";
import { Identities } from "../../src/webview/form/identities.ts";

let version = 0;

/** A letter for each specification, and for each requirement of the open one. */
function form(names: string, index: number, rows: string): Form {
  const row = (words: string): Row => ({ line: 1, words, fields: [], problems: [], canMoveUp: true });
  return {
    version: ++version,
    title: null,
    models: [],
    obstacle: null,
    problems: [],
    specifications: Array.from(names, (name) => ({ name, counts: [], errors: 0 })),
    chosen: { index, line: 1, fields: [], problems: [], applicability: [], requirements: Array.from(rows, row) },
  };
}

/** Where the rows of the first form are in the second, as specification and row. */
function places(first: Form, second: Form, cause?: Intent): string {
  const identities = new Identities();
  identities.follow(first);
  const specification = identities.specificationAt(first.chosen?.index ?? 0);
  const rows = identities.rowsOf(specification, "requirements");
  identities.follow(second, cause);
  const place = (id: number): string => {
    try {
      const item = identities.place({ specification, facet: ["requirements", id] });
      return `${item.specification}.${item.facet?.[1] ?? ""}`;
    } catch {
      return "gone";
    }
  };
  return rows.map(place).join(" ");
}

const row = (at: number): Item => ({ specification: 0, facet: ["requirements", at] });

test("a second click on Delete does not reach the row that moved up, even an equal one", () => {
  assert.equal(places(form("A", 0, "aab"), form("A", 0, "ab"), { do: "delete", item: row(0) }), "gone 0.0 0.1");
});

test("rows are followed through a copy, a move and a new value", () => {
  assert.equal(places(form("A", 0, "aa"), form("A", 0, "aaa"), { do: "copy", item: row(0) }), "0.0 0.2");
  assert.equal(places(form("A", 0, "aab"), form("A", 0, "aab"), { do: "move", item: row(1), up: true }), "0.1 0.0 0.2");
  const intent: Intent = { do: "set", item: row(1), key: "name", text: "a" };
  assert.equal(places(form("A", 0, "abc"), form("A", 0, "aac"), intent), "0.0 0.1 0.2");
});

test("rows follow their specification, and go with it", () => {
  const item = { specification: 1 };
  assert.equal(places(form("AB", 1, "a"), form("BA", 0, "a"), { do: "move", item, up: true }), "0.0");
  assert.equal(places(form("AB", 1, "a"), form("ABB", 2, "a"), { do: "copy", item }), "1.0");
  assert.equal(places(form("ABB", 1, "a"), form("AB", 1, "a"), { do: "delete", item }), "gone");
});

test("an edit in the text is followed by what the rows say", () => {
  assert.equal(places(form("AB", 1, "abc"), form("CAB", 2, "xcab")), "2.2 2.3 2.1");
  assert.equal(places(form("AB", 1, "abc"), form("AB", 1, "xc")), "gone gone 1.1");
});
