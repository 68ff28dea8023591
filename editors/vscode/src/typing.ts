// In the text of an IDS file, tags close themselves and an empty value opens its list.

import * as vscode from "vscode";
import type { Server } from "./server.ts";

export function helpTyping(context: vscode.ExtensionContext, server: Server): void {
  context.subscriptions.push(
    vscode.workspace.onDidChangeTextDocument((event) => closeTag(server, event).catch(() => undefined)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
      // A snippet's stops, but not the arrow keys, which the list would catch.
      if (kind === undefined || kind === vscode.TextEditorSelectionChangeKind.Command) void suggestIfEmpty(textEditor);
    }),
    vscode.commands.registerTextEditorCommand("ids.nextSlot", (editor) => void nextSlot(server, editor)),
  );
}

async function closeTag(
  server: Server,
  { document, contentChanges, reason }: vscode.TextDocumentChangeEvent,
): Promise<void> {
  const [editor, [change, ...others], version] = [vscode.window.activeTextEditor, contentChanges, document.version];
  if (document.languageId !== "ids" || editor?.document !== document || reason !== undefined) return;
  if (change?.text !== ">" || others.length > 0) return;
  const position = change.range.start.translate(0, 1);
  const tag = await server.call("closingTag", document.uri.toString(), {
    line: position.line,
    character: position.character,
  });
  if (tag && document.version === version)
    await editor.insertSnippet(new vscode.SnippetString().appendTabstop(0).appendText(tag), position);
}

async function nextSlot(server: Server, editor: vscode.TextEditor): Promise<void> {
  const [{ line, character }, { uri, version }] = [editor.selection.active, editor.document];
  const next = await server.call("nextSlot", uri.toString(), { line, character });
  if (next && editor.document.version === version)
    editor.selection = new vscode.Selection(next.line, next.character, next.line, next.character);
}

async function suggestIfEmpty({ document, selection }: vscode.TextEditor): Promise<void> {
  if (document.languageId !== "ids" || !selection.isEmpty) return;
  const [{ text }, { character }] = [document.lineAt(selection.active), selection.active];
  const around = `${text.slice(0, character)}\n${text.slice(character)}`;
  if (/simpleValue>\n<\/|="\n"/.test(around)) await vscode.commands.executeCommand("editor.action.triggerSuggest");
}
