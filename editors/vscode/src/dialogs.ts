// Asking for files.

import os from "node:os";
import path from "node:path";
import * as vscode from "vscode";
import { inform } from "./notify.ts";
import { fileName } from "./report.ts";

export const MODELS = { "IFC models": ["ifc", "ifczip", "ifcxml", "ifcXML"] };

export function folderOf(document?: vscode.Uri): vscode.Uri {
  if (document?.scheme === "file") return vscode.Uri.joinPath(document, "..");
  return vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(os.homedir());
}

export function stemOf(file: vscode.Uri): string {
  return path.posix.parse(file.path).name;
}

/** Proposes a name beside a file. The filter is the name's extension. */
export function askToSave(title: string, name: string, beside?: vscode.Uri): Thenable<vscode.Uri | undefined> {
  const extension = path.posix.extname(name).slice(1);
  const [defaultUri, filters] = [
    vscode.Uri.joinPath(folderOf(beside), name),
    { [extension.toUpperCase()]: [extension] },
  ];
  return vscode.window.showSaveDialog({ title, defaultUri, filters });
}

export async function offerToOpen(file: vscode.Uri): Promise<void> {
  // The programs of this computer cannot reach a file on a remote one.
  const buttons = vscode.env.remoteName ? [] : ["Show in Folder"];
  if (await inform(`Saved ${fileName(file.path)}.`, ...buttons))
    await vscode.commands.executeCommand("revealFileInOS", file);
}
