// A visit to VS Code with the examples, in the text editor.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { EXAMPLES, type Steps, visit } from "./launch.ts";

const PROBLEM = ".markers-panel .monaco-list-row";
const TEST = ".test-explorer .monaco-list-row";
const NOTIFICATION = ".notification-list-item-message";

const steps: Steps = {
  async "opening the example checks its model"(code) {
    await code.open("house.ids");
    await code.status("house.ifc: 2 passed, 2 failed");
    await code.see(".codelens-decoration", /1 failed/);
    await code.see(".squiggly-warning");
    await code.command("View: Toggle Problems");
    await code.see(PROBLEM, /Partition.*has no FireRating/);
  },

  async "a mistake gets a diagnostic, and a completion mends it"(code) {
    await code.open("house.ids");
    await code.goTo(36, 33);
    await code.press("Backspace", 4);
    await code.page.keyboard.insertText("WAL");
    await code.see(`${PROBLEM}:has(.codicon-error)`, /IFCWAL\b/);
    await code.press("Backspace", 3);
    await code.complete("IFCDOOR");
    await code.see(".view-line", ">IFCDOOR<");
    await code.find(`${PROBLEM}:has(.codicon-error)`).waitFor({ state: "hidden" });
    await code.press("Control+S");
    await code.find(".tab.dirty").waitFor({ state: "hidden" });
    await code.command("View: Toggle Panel Visibility");
  },

  async "the panel explains, filters and follows the theme"(code) {
    await code.find(".statusbar-item", "2 passed, 2 failed").click();
    await code.panel.getByRole("searchbox").fill("bathroom");
    await code.panel.getByText("Walls are fire rated").waitFor({ state: "hidden" });
    await code.panel.getByRole("button", { name: "Doors are" }).click();
    await code.panel.getByText("OverallWidth is 0.7 m").waitFor();
    await code.panel.getByRole("searchbox").clear();
    await code.panel.getByRole("button", { name: "Walls are fire rated" }).click();
    await code.panel.getByRole("button", { name: "Edit the rule" }).click();
    await code.status("Ln 8, Col 1");
    // The panel's group is locked, so that no file opens on top of it.
    await code.see(".editor-group-container.locked", "IDS Results");

    await code.command("View: Toggle Primary Side Bar Visibility");
    await code.command("Go to Next Problem (Error, Warning, Info)");
    await code.see(".marker-widget", "Partition");
    for (const colorScheme of ["light", "dark"] as const) {
      await code.page.emulateMedia({ colorScheme });
      await code.panel.locator(`body.vscode-${colorScheme} .view`).waitFor();
      await code.screenshot(colorScheme);
    }
    await code.press("Escape");
    await code.command("View: Toggle Primary Side Bar Visibility");
  },

  async "a failing element leads to its line in the model"(code) {
    await code.panel.getByRole("button", { name: "Doors are" }).click();
    await code.panel.getByRole("button", { name: "Bathroom" }).click();
    await code.panel.getByRole("button", { name: "Open the line" }).click();
    await code.see(".tab.active", "house.ifc");
    await code.status("Ln 21, Col 1");
    await code.screenshot("model");
  },

  async "saving brings the results up to date"(code) {
    await code.open("house.ids");
    await code.goTo(47, 42);
    await code.press("Backspace");
    await code.page.keyboard.insertText("6");
    await code.see(".view-line", '"0.6"');
    await code.press("Control+S");
    await code.status("house.ifc: 3 passed, 1 failed");
    await code.panel.getByText("2 of 2 passed").first().waitFor();
  },

  async "the Testing view runs specifications and lists failing elements"(code) {
    await code.command("Testing: Focus on Test Explorer View");
    await code.see(TEST, "old.ids");
    await code.find(TEST, "house.ids").locator(".monaco-tl-twistie.collapsed").click();
    await code.see(`${TEST}[aria-label*="Passed"]`, "Doors are");
    const walls = code.find(`${TEST}[aria-label*="Failed"]`, "Walls are fire rated");
    await walls.locator(".monaco-tl-twistie").click();
    await code.find(TEST, /Partition.*Ground floor/).hover();
    await code.find(TEST, "Partition").getByRole("button", { name: "Show in the Building" }).click();
    await code.panel.getByRole("heading", { name: "Partition" }).waitFor();
    await walls.hover();
    await walls.getByRole("button", { name: "Run Test" }).click();
    await code.see(".test-output-peek-tree .monaco-list-row", "Walls are fire rated");
    await code.screenshot("testing");
    await code.command("View: Toggle Panel Visibility");
    await code.command("View: Show Explorer");
  },

  async "a failing door is red in the building, and a click on it opens its card"(code) {
    await code.open("permit.ids");
    await code.status("school.ifc: 1 passed, 6 failed");
    await code.goTo(38, 10);
    await code.press("Control+.");
    await code.see(".action-widget .monaco-list-row.focused", "Show in the building");
    await code.press("Enter");
    await code.panel.locator(".row", { hasText: "Door 1.03" }).waitFor();
    await code.panel.locator("canvas").click({ position: await code.red() });
    await code.panel.locator(".card", { hasText: "1.03 Staircase" }).waitFor();
    await code.screenshot("building");
  },

  async "EXPRESS has diagnostics and completion"(code) {
    await code.open("workshop.exp");
    await code.goTo(15, 25);
    await code.press("Backspace", 8);
    await code.see(".squiggly-error");
    await code.complete("length_measure");
    await code.see(".view-line", /width\s:\slength_measure;/);
    await code.find(".squiggly-error").waitFor({ state: "hidden" });
    await code.screenshot("express");
  },

  async "a schema that links data shows the results of its rules"(code) {
    await code.open("linked.exp");
    await code.see(".codelens-decoration", /3\schecked,\s1\sbroken/);
    await code.see(".squiggly-warning");
    await code.screenshot("rules");
  },

  async "a model has an outline and names its attributes"(code) {
    await code.open("house.ifc");
    await code.see(".view-line", /GlobalId/);
    await code.command("Go to Symbol in Editor...");
    await code.see(".quick-input-list .monaco-list-row", "Ground floor");
    await code.screenshot("model");
    await code.press("Escape");
  },

  async "a file of IDS 0.9 is upgraded"(code) {
    await code.open("old.ids");
    await code.command("IDS: Upgrade to IDS 1.0");
    await code.see(NOTIFICATION, "Upgraded to IDS 1.0");
    await code.see(".view-line", "<baseName>");
  },

  async "what a port loses is a problem that leads to its line"(code) {
    await code.open("proxies.ids");
    await code.command("IDS: Port to Another IFC Version");
    await code.pick("IFC4X3_ADD2");
    // The server's own error moves the rows when it arrives.
    await code.see(PROBLEM, "is not a class of IFC4X3_ADD2");
    await code.find(PROBLEM, "has no class IFCPROXY").click();
    await code.status("Ln 36,");
    await code.command("View: Toggle Panel Visibility");
  },

  async "models are linked and unlinked"(code) {
    await code.open("house.ids");
    await code.command("IDS: Link a Model");
    await code.pick("school.ifc");
    await code.find(".quick-input-action .monaco-button", "OK").click();
    await code.see(".codelens-decoration", /school\.ifc/);
    await code.command("IDS: Link a Model");
    await code.pick("school.ifc");
    await code.find(".quick-input-action .monaco-button", "OK").click();
    await code.status("house.ifc: 3 passed, 1 failed");
  },

  // New files move the Explorer's rows, so no later step clicks on those.
  async "a report is exported"(code) {
    await code.panel.getByRole("button", { name: "Export a report" }).click();
    await code.pick("CSV");
    const file = await code.saveAs("house-report.csv");
    await code.see(NOTIFICATION, "Saved house-report.csv");
    assert.match(fs.readFileSync(file, "utf8"), /Partition/);
  },

  async "after a restart, a missing model is explained"(code) {
    await code.command("IDS: Restart the Checker");
    fs.rmSync(path.join(code.folder, "house.ifc"));
    await code.command("IDS: Check Now");
    await code.status("Not checked");
    await code.panel.locator(".problem", { hasText: "house.ifc" }).waitFor();
    await code.screenshot("missing");
  },

  async "the walkthrough opens"(code) {
    await code.command("Welcome: Open Walkthrough...");
    await code.pick("Check a model with IDS");
    await code.see(".getting-started-step", "Write your requirements");
    await code.screenshot("walkthrough");
  },

  async "a wrong path of the server is explained"(code) {
    await code.command("Preferences: Open Remote Settings (JSON)");
    await code.see('.monaco-editor.focused[data-uri$="settings.json"]');
    await code.press("Control+A");
    await code.page.keyboard.insertText(JSON.stringify({ "ids-lsp.server.path": "/nowhere/ids-lsp" }));
    await code.see(".view-line", "nowhere");
    await code.press("Control+S");
    await code.see(NOTIFICATION, "There is no program at /nowhere/ids-lsp");
  },
};

function furnish(folder: string): void {
  for (const name of ["house.ids", "house.ifc", "workshop.exp", "school/permit.ids", "school/school.ifc"]) {
    fs.copyFileSync(path.join(EXAMPLES, name), path.join(folder, path.basename(name)));
  }
  fs.copyFileSync(path.join(EXAMPLES, "workshop.stp"), path.join(folder, "workshop.stp"));
  const schema = fs.readFileSync(path.join(folder, "workshop.exp"), "utf8");
  fs.writeFileSync(path.join(folder, "linked.exp"), `--ids-lsp model="workshop.stp"\n${schema}`);
  const current = fs.readFileSync(path.join(folder, "house.ids"), "utf8");
  const old = current.replaceAll("baseName", "name").replace("/1.0/", "/0.9.6/").replaceAll("\n", "\r\n");
  fs.writeFileSync(path.join(folder, "old.ids"), old);
  fs.writeFileSync(path.join(folder, "proxies.ids"), current.replace("IFCDOOR", "IFCPROXY"));
}

test("the extension in VS Code", { timeout: 600_000 }, (context) => visit(context, furnish, steps));
