// The commands that make an IDS file or room rules, and that choose their models.

import * as vscode from "vscode";
import { askToSave, folderOf, MODELS, stemOf } from "./dialogs.ts";
import { FORM } from "./form/editor.ts";
import { showError } from "./notify.ts";
import { fileName, withoutIcons } from "./report.ts";
import type { Server } from "./server.ts";

const TABLES = { Spreadsheets: ["xlsx", "xlsm", "xls", "ods", "csv", "tsv"] };

export function openForm(file: vscode.Uri): Thenable<unknown> {
  return vscode.commands.executeCommand("vscode.openWith", file, FORM, { preview: false });
}

function whileWorking<T>(title: string, work: Promise<T>): Thenable<T> {
  return vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title }, () => work);
}

/** The file gets its place at once, because links to models are relative to it. */
export async function createFile(server: Server): Promise<void> {
  const file = await askToSave("New IDS File", "requirements.ids");
  if (!file) return;
  const models = await server.call("models", file.toString());
  const choices = models.map((model) => ({
    label: withoutIcons(model),
    model: vscode.Uri.joinPath(file, "..", model),
  }));
  const all = [...choices, { label: "No model yet", model: undefined }];
  const choice =
    models.length < 2 ? all[0] : await vscode.window.showQuickPick(all, { placeHolder: "For which model?" });
  if (!choice) return;
  const text = await whileWorking(
    "Reading the model",
    server.call("template", file.toString(), choice.model?.toString()),
  );
  await vscode.workspace.fs.writeFile(file, Buffer.from(text));
  await openForm(file);
}

export async function createRoomRules(server: Server, rules?: vscode.Uri): Promise<void> {
  const file = await askToSave("New Room Rules", `${rules ? stemOf(rules) : "requirements"}.rooms.ttl`, rules);
  if (!file) return;
  if (!/\.rooms\.ttl$/i.test(file.path)) throw new Error("The name of room rules must end in .rooms.ttl.");
  await vscode.workspace.fs.writeFile(file, Buffer.from(await server.call("template", file.toString())));
  await vscode.window.showTextDocument(file, { preview: false });
}

export async function draft(server: Server, given?: vscode.Uri[]): Promise<void> {
  const models =
    given ?? (await vscode.window.showOpenDialog({ defaultUri: folderOf(), filters: MODELS, canSelectMany: true }));
  const file = models?.[0] && (await askToSave("Draft Requirements", `${stemOf(models[0])}-draft.ids`, models[0]));
  if (!models || !file) return;
  await whileWorking("Drafting requirements", server.call("draft", file.toString(), models.map(String)));
  await openForm(file);
}

export async function importTable(server: Server, given?: vscode.Uri): Promise<void> {
  const table = given ?? (await vscode.window.showOpenDialog({ defaultUri: folderOf(), filters: TABLES }))?.[0];
  const file = table && (await askToSave("Import a Spreadsheet", `${stemOf(table)}.ids`, table));
  if (!table || !file) return;
  const errors = await server.call("importTable", file.toString(), table.toString());
  await openForm(file);
  errors.forEach((error) => server.log.error(`${fileName(table.path)}: ${error}`));
  if (errors.length === 0) return;
  const message = `The spreadsheet has ${errors.length === 1 ? "a problem" : `${errors.length} problems`}. ${errors[0] ?? ""}`;
  void showError(message, "Show All").then((pressed) => pressed && server.log.show());
}

export async function linkModels(server: Server, document: vscode.Uri): Promise<void> {
  const [linked, nearby] = await Promise.all([
    server.call("links", document.toString()),
    server.call("models", document.toString()),
  ]);
  const choices = [
    ...[...new Set([...linked, ...nearby])].map((model) => ({
      label: withoutIcons(model),
      model,
      picked: linked.includes(model),
    })),
    { label: "$(folder-opened) Others…", model: undefined },
  ];
  const placeHolder = `Tick the models that ${fileName(document.path)} should check`;
  const chosen = await vscode.window.showQuickPick(choices, { placeHolder, canPickMany: true });
  if (!chosen) return;
  const options = { openLabel: "Link", defaultUri: folderOf(document), filters: MODELS, canSelectMany: true };
  const others = chosen.some(({ model }) => model === undefined) ? await vscode.window.showOpenDialog(options) : [];
  if (others)
    await server.call("setLinks", document.toString(), [
      ...chosen.flatMap(({ model }) => model ?? []),
      ...others.map(String),
    ]);
}
