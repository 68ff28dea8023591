// The status bar item with the linked model and the totals.

import * as vscode from "vscode";
import { sentence } from "../../../src/report/check/view/dom.js";
import { overview, withoutIcons } from "./report.ts";
import type { Results } from "./results.ts";

const ICONS = { pass: "pass", fail: "error", unlinked: "link", incomplete: "warning", idle: "circle-large-outline" };

export function showStatus(context: vscode.ExtensionContext, results: Results): void {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  item.name = "IDS Results";
  const update = (): void => {
    const report = results.of(results.current?.uri);
    if (!report) {
      item.hide();
      return;
    }
    const { state, text } = overview(report);
    item.text = `$(${ICONS[state]}) ${withoutIcons(text)}`;
    item.command = state === "unlinked" ? "ids.linkModel" : "ids.showResults";
    const action = state === "unlinked" ? "Click to link a model." : "Click to see the results.";
    item.tooltip = [...report.models.map((model) => model.path), ...report.errors.map(sentence), action].join("\n");
    item.show();
  };
  context.subscriptions.push(item, results.onDidChangeCurrent(update));
}
