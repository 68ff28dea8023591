// The commands of the palette. They ask the user, and leave the work to the server.

import * as vscode from "vscode";
import { createFile, createRoomRules, draft, importTable, linkModels, openForm } from "./creating.ts";
import { askToSave, offerToOpen, stemOf } from "./dialogs.ts";
import { countCombinations, describeEntity, drawEntity } from "./entity.ts";
import { Losses } from "./losses.ts";
import { showError } from "./notify.ts";
import type { Panel } from "./panel/panel.ts";
import { showPlans } from "./plans.ts";
import { fileName } from "./report.ts";
import type { Results } from "./results.ts";
import type { Server } from "./server.ts";
import type { Testing } from "./testing.ts";

const FORMATS = [
  { label: "Web page", description: "to read, print or send", format: "html", extension: "html" },
  { label: "BCF", description: "issues for the modeller's own tool", format: "bcf", extension: "bcf" },
  { label: "Excel", description: "a workbook with filters", format: "xlsx", extension: "xlsx" },
  { label: "CSV", description: "a plain table", format: "csv", extension: "csv" },
  { label: "JSON", description: "for other programs", format: "json", extension: "json" },
  { label: "JUnit", description: "for build servers", format: "junit", extension: "xml" },
];

export function registerCommands(
  context: vscode.ExtensionContext,
  server: Server,
  results: Results,
  panel: Panel,
  testing: Testing,
): void {
  const losses = new Losses(context);
  const current = (): vscode.Uri => {
    if (!results.current) throw new Error('Open an IDS file first, or run "IDS: New IDS File".');
    return results.current.uri;
  };
  // The client library registers the server's own `ids-lsp.*` names, so these need another prefix.
  const commands: Record<string, (subject?: vscode.Uri | vscode.TestItem, more?: number | vscode.Uri[]) => unknown> = {
    "ids.new": () => createFile(server),
    "ids.draft": (model, all) =>
      draft(server, Array.isArray(all) && all.length > 0 ? all : model instanceof vscode.Uri ? [model] : undefined),
    "ids.importTable": (table) => importTable(server, table instanceof vscode.Uri ? table : undefined),
    "ids.exportTable": () => exportTable(server, current(), losses),
    "ids.openForm": (file) => openForm(file instanceof vscode.Uri ? file : current()),
    "ids.openText": () => vscode.commands.executeCommand("vscode.openWith", current(), "default"),
    "ids.newRoomRules": () => createRoomRules(server, results.current?.uri),
    "ids.showPlan": () => showPlans(server),
    "ids.linkModel": () => linkModels(server, current()),
    "ids.check": async () => {
      const document = current();
      panel.show();
      await results.check(document);
    },
    "ids.showResults": () => panel.show(),
    "ids.showInBuilding": async (subject, line) => {
      const [document, target] =
        subject && "id" in subject
          ? testing.targetOf(subject)
          : [subject ?? current(), typeof line === "number" ? { line } : undefined];
      await results.select(document);
      panel.show(target);
    },
    "ids.export": () => exportReport(server, current()),
    "ids.upgrade": () => upgrade(server, current(), losses),
    "ids.port": () => port(server, current(), losses),
    "ids.showEntity": () => describeEntity(server),
    "ids.drawEntity": () => drawEntity(server),
    "ids.countCombinations": () => countCombinations(server),
    "ids.restart": () => server.restart(),
  };
  for (const [id, command] of Object.entries(commands)) {
    const guarded = async (...given: Parameters<typeof command>): Promise<void> => {
      try {
        await command(...given);
      } catch (error) {
        void showError(error);
      }
    };
    context.subscriptions.push(vscode.commands.registerCommand(id, guarded));
  }
}

async function exportReport(server: Server, document: vscode.Uri): Promise<void> {
  const choice = await vscode.window.showQuickPick(FORMATS, { placeHolder: "Which kind of report?" });
  if (!choice) return;
  const file = await askToSave("Export a Report", `${stemOf(document)}-report.${choice.extension}`, document);
  if (!file) return;
  await server.call("export", document.toString(), file.toString(), choice.format);
  void offerToOpen(file);
}

async function exportTable(server: Server, document: vscode.Uri, losses: Losses): Promise<void> {
  const file = await askToSave("Export as a Spreadsheet", `${stemOf(document)}.xlsx`, document);
  if (!file) return;
  const lost = await server.call("exportTable", document.toString(), file.toString());
  void (lost.length === 0 ? offerToOpen(file) : losses.announce(document, `Saved ${fileName(file.path)}.`, lost));
}

async function upgrade(server: Server, document: vscode.Uri, losses: Losses): Promise<void> {
  void losses.announce(document, "Upgraded to IDS 1.0.", await server.call("upgrade", document.toString()));
}

async function port(server: Server, document: vscode.Uri, losses: Losses): Promise<void> {
  const version = await vscode.window.showQuickPick(["IFC4X3_ADD2", "IFC4", "IFC2X3"], {
    placeHolder: "To which IFC version?",
  });
  if (version)
    void losses.announce(document, `Ported to ${version}.`, await server.call("port", document.toString(), version));
}
