// A visit to VS Code by someone who has only a model, and knows no XML. FIRST_MODEL may name another model.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import type { Locator } from "playwright-core";
import { EXAMPLES, type Steps, visit } from "./launch.ts";
import type { Workbench } from "./workbench.ts";

const MODEL = process.env.FIRST_MODEL ?? path.join(EXAMPLES, "house.ifc");
const SUGGESTION = ".suggest-widget .monaco-list-row.focused";

function lastRow(code: Workbench, side: string): Locator {
  return code.panel.locator(`#${side} .row`).last();
}

/** Types words into a field, and takes the first thing that they find. */
async function choose(row: Locator, field: string, words: string, found: string): Promise<void> {
  await row.getByLabel(field, { exact: true }).fill(words);
  await row.getByRole("listbox").getByRole("option").first().filter({ hasText: found }).click();
  await row.locator(".words", { hasText: found }).waitFor();
}

const steps: Steps = {
  async "a new file starts from the model, and has a real result"(code) {
    await code.see(".explorer-item", path.basename(MODEL));
    await code.command("IDS: New IDS File");
    await code.saveAs("requirements.ids");
    await code.panel.getByRole("button", { name: /Walls have a name.*applicable/ }).waitFor();
  },

  async "outer walls get a U-value of at most 1.2"(code) {
    const form = code.panel;
    await form.getByRole("button", { name: "New specification" }).click();
    await form.locator("[aria-current=true]", { hasText: "New specification" }).waitFor();
    await form.getByLabel("Name", { exact: true }).fill("Outer walls are insulated");
    await choose(lastRow(code, "applicability"), "Class", "wall", "IfcWall");
    await form.locator("#applicability").getByRole("button", { name: "+ Property" }).click();
    await choose(lastRow(code, "applicability"), "Property", "outer", "IsExternal");
    await lastRow(code, "applicability").getByLabel("Value").fill("yes");
    await form.locator("#requirements").getByRole("button", { name: "+ Property" }).click();
    await choose(lastRow(code, "requirements"), "Property", "u-value", "ThermalTransmittance");
    await lastRow(code, "requirements").getByLabel("Value").fill("at most 1,2");
    await form.getByText("at most 1.2 W/(m²·K)").waitFor();
    await code.press("Enter");
    await lastRow(code, "requirements").locator(".words", { hasText: "at most 1.2" }).waitFor();
    await form.locator(".counts", { hasText: /applicable|matched nothing/ }).waitFor();
  },

  async "a mistake is shown at its field, and undo takes it back"(code) {
    const row = lastRow(code, "requirements");
    await row.getByLabel("Data type").fill("IFCREEL");
    await code.press("Enter");
    await row.locator(".field.wrong", { hasText: "IFCREEL" }).waitFor();
    await code.command("Undo");
    await row.locator(".field.wrong").waitFor({ state: "hidden" });
  },

  async "the rule is saved, and exported as a spreadsheet"(code) {
    await code.press("Control+S");
    await code.find(".tab.dirty").waitFor({ state: "hidden" });
    const saved = fs.readFileSync(path.join(code.folder, "requirements.ids"), "utf8");
    assert.match(saved, /Outer walls are insulated[^]*IsExternal[^]*>true<[^]*maxInclusive value="1.2"/);
    await code.panel.getByRole("button", { name: "Export a spreadsheet" }).click();
    const file = await code.saveAs("requirements.xlsx");
    await code.see(".notification-list-item-message", "Saved requirements.xlsx");
    assert.ok(fs.readFileSync(file).includes("xl/workbook.xml"));
  },

  async "without the condition, the rule counts all walls before any save"(code) {
    await lastRow(code, "applicability").getByRole("button", { name: "Delete this row" }).click();
    await code.panel.locator(".counts", { hasText: /(5|13) applicable, \d+ passed, [1-9]\d* failed/ }).waitFor();
    await code.screenshot("form");
  },

  async "edits that wait for each other reach the rows that were meant, and typing outlasts them"(code) {
    const [side, rows] = [code.panel.locator("#requirements"), code.panel.locator("#requirements .row")];
    const name = code.panel.getByLabel("Name", { exact: true });
    for (const at of [1, 2]) {
      // The list of the field before may cover the button.
      await side.getByRole("button", { name: "+ Material" }).dispatchEvent("click");
      await rows.nth(at).locator("input:focus").waitFor();
    }
    await name.fill("Half a nam");
    // All within one task, so that no answer can come between, and without taking the focus.
    await side.evaluate((element) => {
      const buttons = element.querySelectorAll<HTMLElement>("[title='Delete this row']");
      for (const at of [1, 2, 1]) buttons[at]?.click();
    });
    await code.panel.getByRole("alert").filter({ hasText: "no longer in the file" }).waitFor();
    assert.match((await rows.locator(".words").allTextContents()).join("\n"), /^.*ThermalTransmittance.*$/);
    await code.page.keyboard.type("e");
    await code.press("Enter");
    await code.panel.locator("[aria-current=true]", { hasText: "Half a name" }).waitFor();
  },

  async "in the text, a tag closes itself and plain words fill one value after the other"(code) {
    await code.command("IDS: Open as Text");
    await code.see(".monaco-editor.focused");
    const lines = fs.readFileSync(path.join(code.folder, "requirements.ids"), "utf8").split("\n");
    await code.goTo(lines.findIndex((line) => line.includes("<requirements>")) + 1, 21);
    await code.page.keyboard.type("<material>");
    await code.see(".view-line", "<material></material>");
    await code.press("End");
    await code.page.keyboard.type("<prop");
    await code.see(SUGGESTION, "property");
    await code.press("Enter");
    await code.see(SUGGESTION, /Pset_|Quantities|AC_|ArchiCAD/);
    await code.page.keyboard.type("wall com");
    await code.see(SUGGESTION, "Pset_WallCommon");
    await code.press("Enter");
    await code.see(".suggest-widget .monaco-list-row", "Rating");
    await code.page.keyboard.type("fire rat");
    await code.see(SUGGESTION, "FireRating");
    await code.press("Enter");
    await code.see(".view-line", "<baseName><simpleValue>FireRating</simpleValue></baseName>");
    await code.press("Control+S");
  },

  async "room rules have a first result and a plan"(code) {
    await code.command("IDS: New Room Rules");
    await code.saveAs("requirements.rooms.ttl");
    await code.status("Room Rules");
    await code.command("IDS: Show the Storey Plans");
    await code.panel.getByAltText("The storeys of the model").waitFor();
    await code.screenshot("plans");
    await code.command("View: Close All Editors");
  },

  async "a model's menu drafts requirements that it passes"(code) {
    await code.find(".explorer-item", path.basename(MODEL)).click({ button: "right" });
    await code.page.getByRole("menuitem", { name: "Draft Requirements from a Model" }).click({ delay: 200 });
    await code.saveAs(`${path.parse(MODEL).name}-draft.ids`);
    await code.panel.getByRole("button", { name: /Doors ?✓/ }).waitFor();
    await code.screenshot("draft");
  },
};

function furnish(folder: string): void {
  fs.copyFileSync(MODEL, path.join(folder, path.basename(MODEL)));
}

test("writing requirements in VS Code", { timeout: 600_000 }, (context) => visit(context, furnish, steps));
