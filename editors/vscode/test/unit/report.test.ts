import assert from "node:assert/strict";
import { test } from "node:test";
import { sentence } from "../../../../src/report/check/view/dom.js";
import { shortNames } from "../../../../src/report/check/view/filter.js";
import { overview, withoutIcons, withoutLinks, type Report } from "../../src/report.ts";

function report(paths: string[], totals: Partial<Report["totals"]>, rest: Partial<Report> = {}): Report {
  return {
    ids: "C:\\Büro\\rules.ids",
    status: totals.failed || totals.invalid ? "fail" : "pass",
    totals: { passed: 0, failed: 0, matchedNothing: 0, invalid: 0, ...totals },
    models: paths.map((path) => ({ path, uri: "", specifications: [] })),
    errors: [],
    ...rest,
  };
}

test("the overview names the model and keeps the four grades apart", () => {
  assert.deepEqual(overview(report(["C:\\Büro\\Haus 1.ifc"], { passed: 1 })), {
    state: "pass",
    text: "Haus 1.ifc: 1 passed, 0 failed",
  });
  assert.deepEqual(overview(report(["a.ifc", "b.ifc"], { passed: 1, failed: 2, matchedNothing: 3, invalid: 4 })), {
    state: "fail",
    text: "2 models: 1 passed, 2 failed, 3 matched nothing, 4 invalid",
  });
});

test("what was not checked does not pass", () => {
  assert.equal(overview(report(["a.ifc"], { passed: 1 }, { errors: ["b.ifc: not found"] })).state, "incomplete");
  assert.equal(overview(report(["a.ifc"], {})).state, "incomplete");
  assert.equal(overview(report(["a.ifc"], { matchedNothing: 2 })).state, "idle");
  assert.equal(overview(report(["a.ifc"], { passed: 2 }, { status: "fail" })).state, "fail");
  assert.equal(overview(report([], {}, { errors: ["no model is linked"] })).state, "unlinked");
});

test("models of one name are told apart by their folders", () => {
  const paths = ["C:\\a\\x\\m.ifc", "C:\\b\\x\\m.ifc", "\\\\nas\\y/m.ifc", "D:\\n.ifc", "D:\\n.ifc"];
  assert.deepEqual(shortNames(paths), ["a/x/m.ifc", "b/x/m.ifc", "y/m.ifc", "n.ifc", "n.ifc"]);
});

test("a cause becomes a sentence, and a file's name keeps its case", () => {
  assert.equal(sentence("no model is linked"), "No model is linked.");
  assert.equal(sentence("house.ifc: not found."), "house.ifc: not found.");
});

test("names become neither icons nor links", () => {
  assert.equal(withoutIcons("$(pass) $5 (net)"), "\\$(pass) $5 (net)");
  assert.equal(withoutLinks("[a](command:b)"), "[a] (command:b)");
});
