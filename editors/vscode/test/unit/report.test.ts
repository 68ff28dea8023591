import assert from "node:assert/strict";
import { test } from "node:test";
import { modelName, overview, sentence, withoutIcons, withoutLinks } from "../../src/report.ts";
import { failure, model, report, specification } from "./fixtures.ts";

const good = model("C:\\Büro\\Haus 1.ifc", specification([]));
const bad = model("/srv/b.ifc", specification([failure(1)]), specification([], { status: "invalid" }));

test("the overview names the model and counts what passes", () => {
  assert.deepEqual(overview(report([good])), { state: "pass", text: "Haus 1.ifc: 1 of 1 passed" });
  assert.deepEqual(overview(report([good, bad])), { state: "fail", text: "2 models: 1 of 3 passed" });
});

test("what was not checked does not pass", () => {
  assert.equal(overview(report([good], ["b.ifc: not found"])).state, "incomplete");
  assert.equal(overview(report([model("a.ifc")])).state, "incomplete");
  assert.equal(overview(report([], ["no model is linked"])).state, "unlinked");
});

test("models of one name are told apart by their folders", () => {
  const all = report(
    ["C:\\a\\x\\m.ifc", "C:\\b\\x\\m.ifc", "\\\\nas\\y/m.ifc", "D:\\n.ifc", "D:\\n.ifc"].map((path) => model(path)),
  );
  assert.deepEqual(
    all.models.map((one) => modelName(one, all)),
    ["a/x/m.ifc", "b/x/m.ifc", "y/m.ifc", "n.ifc", "n.ifc"],
  );
});

test("a cause becomes a sentence, and a file's name keeps its case", () => {
  assert.equal(sentence("no model is linked"), "No model is linked.");
  assert.equal(sentence("house.ifc: not found."), "house.ifc: not found.");
});

test("names become neither icons nor links", () => {
  assert.equal(withoutIcons("$(pass) $5 (net)"), "\\$(pass) $5 (net)");
  assert.equal(withoutLinks("[a](command:b)"), "[a] (command:b)");
});
