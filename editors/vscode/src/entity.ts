// The commands about the entity under the cursor, in an EXPRESS or IDS file.

import * as vscode from "vscode";
import type { Position } from "vscode-languageclient/node";
import { pictureOf, showPage } from "./page.ts";
import { withoutIcons } from "./report.ts";
import type { Server } from "./server.ts";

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
  const svg = await server.call("showEntity", ...cursor(), "svg");
  showPage("EXPRESS-G", pictureOf(svg, "The entity in EXPRESS-G notation"));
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
