// The commands about the entity under the cursor, in an EXPRESS or IDS file.

import * as vscode from "vscode";
import type { Position } from "vscode-languageclient/node";
import { withoutIcons } from "./report.ts";
import type { Server } from "./server.ts";

const STYLE = "img { max-width: 100%; margin: 1em 0 } pre { font-family: var(--vscode-editor-font-family) }";

function cursor(): [string, Position] {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new Error("Put the cursor on an entity in an EXPRESS file, or on a class in an IDS file.");
  const { line, character } = editor.selection.active;
  return [editor.document.uri.toString(), { line, character }];
}

export async function describeEntity(server: Server): Promise<void> {
  showText("Entity", await server.call("showEntity", ...cursor(), "text"));
}

export async function drawEntity(server: Server): Promise<void> {
  const svg = Buffer.from(await server.call("showEntity", ...cursor(), "svg")).toString("base64");
  showPage("EXPRESS-G", `<img alt="The entity in EXPRESS-G notation" src="data:image/svg+xml;base64,${svg}">`);
}

export async function countCombinations(server: Server): Promise<void> {
  const place = cursor();
  const profiles = await vscode.workspace.findFiles("**/*.profile.toml");
  const choices = [
    { label: "All entities, without rules", profile: undefined },
    ...profiles.map((file) => ({
      label: withoutIcons(vscode.workspace.asRelativePath(file)),
      profile: file.toString(),
    })),
  ];
  const choice =
    profiles.length === 0 ? choices[0] : await vscode.window.showQuickPick(choices, { placeHolder: "Which profile?" });
  if (choice) showText("Combinations", await server.call("combinations", ...place, choice.profile));
}

function showText(title: string, text: string): void {
  showPage(title, `<pre>${text.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre>`);
}

/** The page can run no script and load nothing. */
function showPage(title: string, body: string): void {
  const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
  const policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
  vscode.window.createWebviewPanel("ids.entity", title, beside, { localResourceRoots: [] }).webview.html =
    `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><style>${STYLE}</style>${body}`;
}
