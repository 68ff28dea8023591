// The commands of the palette. They ask the user, and leave the work to the server.

import os from "node:os";
import path from "node:path";
import * as vscode from "vscode";
import { countCombinations, describeEntity, drawEntity } from "./entity.ts";
import { Losses } from "./losses.ts";
import { inform, showError } from "./notify.ts";
import type { Panel } from "./panel/panel.ts";
import { fileName, withoutIcons } from "./report.ts";
import type { Results } from "./results.ts";
import type { Server } from "./server.ts";
import type { Testing } from "./testing.ts";

const FORMATS = [
  { label: "Web page", description: "to read, print or send", format: "html", extension: "html" },
  { label: "BCF", description: "issues for the modeller's own tool", format: "bcf", extension: "bcf" },
  { label: "CSV", description: "a table for Excel", format: "csv", extension: "csv" },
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
  const commands: Record<string, (subject?: vscode.Uri | vscode.TestItem, line?: number) => unknown> = {
    "ids.new": () => create(server),
    "ids.linkModel": () => link(server, current()),
    "ids.check": async () => {
      const document = current();
      panel.show();
      await results.check(document);
    },
    "ids.showResults": () => panel.show(),
    "ids.showInBuilding": async (subject, line) => {
      const [document, target] =
        subject && "id" in subject ? testing.targetOf(subject) : [subject ?? current(), line ? { line } : undefined];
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

function folderOf(document?: vscode.Uri): vscode.Uri {
  if (document?.scheme === "file") return vscode.Uri.joinPath(document, "..");
  return vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir());
}

/** The file gets its place at once, because links to models are relative to it. */
async function create(server: Server): Promise<void> {
  const template = await server.call("template");
  const defaultUri = vscode.Uri.joinPath(folderOf(), "requirements.ids");
  const file = await vscode.window.showSaveDialog({ title: "New IDS File", defaultUri, filters: { IDS: ["ids"] } });
  if (!file) return;
  await vscode.workspace.fs.writeFile(file, Buffer.from(template));
  await vscode.window.showTextDocument(file, { preview: false });
}

async function link(server: Server, document: vscode.Uri): Promise<void> {
  const nearby = await server.call("models", document.toString());
  const choices = [
    ...nearby.map((model) => ({ label: withoutIcons(model), model })),
    { label: "$(folder-opened) Browse…", model: undefined },
  ];
  const choice = await vscode.window.showQuickPick(choices, {
    placeHolder: `Which model should ${fileName(document.path)} check?`,
  });
  const model = choice && (choice.model ?? (await browse(document)));
  if (model) await server.call("link", document.toString(), model);
}

async function browse(document: vscode.Uri): Promise<string | undefined> {
  const filters = { "IFC models": ["ifc", "ifczip"] };
  const files = await vscode.window.showOpenDialog({ openLabel: "Link", defaultUri: folderOf(document), filters });
  return files?.[0]?.toString();
}

async function exportReport(server: Server, document: vscode.Uri): Promise<void> {
  const choice = await vscode.window.showQuickPick(FORMATS, { placeHolder: "Which kind of report?" });
  if (!choice) return;
  const name = `${path.posix.parse(document.path).name}-report.${choice.extension}`;
  const defaultUri = vscode.Uri.joinPath(folderOf(document), name);
  const file = await vscode.window.showSaveDialog({
    title: "Export a Report",
    defaultUri,
    filters: { [choice.label]: [choice.extension] },
  });
  if (!file) return;
  await server.call("export", document.toString(), file.toString(), choice.format);
  void offerToOpen(file);
}

async function offerToOpen(file: vscode.Uri): Promise<void> {
  // The programs of this computer cannot reach a file on a remote one.
  const buttons = vscode.env.remoteName ? [] : ["Show in Folder"];
  if (await inform(`Saved ${fileName(file.path)}.`, ...buttons))
    await vscode.commands.executeCommand("revealFileInOS", file);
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
