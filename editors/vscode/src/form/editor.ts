// The form: another editor on an IDS file's text. It passes intents to the server, and applies the edits that come back.

import * as vscode from "vscode";
import { causeOf, showError } from "../notify.ts";
import { load } from "../page.ts";
import type { Results } from "../results.ts";
import type { Server } from "../server.ts";
import { COMMANDS, type Form, type FromForm, type Question, type ToForm } from "./messages.ts";

export const FORM = "ids.form";
const MOST_TRIES = 20;

export function registerForm(context: vscode.ExtensionContext, server: Server, results: Results): void {
  const assets = vscode.Uri.joinPath(context.extensionUri, "dist", "webview");
  const provider: vscode.CustomTextEditorProvider = {
    resolveCustomTextEditor(document, panel) {
      const form = new FormEditor(document, panel.webview, server);
      const isOwn = (uri: vscode.Uri): boolean => uri.toString() === document.uri.toString();
      const listeners = [
        panel.webview.onDidReceiveMessage((message: FromForm) => form.receive(message).catch(showError)),
        panel.onDidChangeViewState(() => panel.active && results.select(document.uri)),
        server.onDidCheck((uri) => isOwn(uri) && form.update(false)),
        vscode.workspace.onDidChangeTextDocument(
          (event) => isOwn(event.document.uri) && event.contentChanges.length > 0 && form.update(panel.active),
        ),
      ];
      panel.onDidDispose(() => listeners.forEach((listener) => void listener.dispose()));
      void results.select(document.uri);
      load(panel.webview, assets, "form");
    },
  };
  const options = { webviewOptions: { retainContextWhenHidden: true } };
  context.subscriptions.push(vscode.window.registerCustomEditorProvider(FORM, provider, options));
}

class FormEditor {
  readonly #document: vscode.TextDocument;
  readonly #webview: vscode.Webview;
  readonly #server: Server;
  #chosen = 0;
  #updates = 0;

  constructor(document: vscode.TextDocument, webview: vscode.Webview, server: Server) {
    this.#document = document;
    this.#webview = webview;
    this.#server = server;
  }

  /** With `recount`, the edited specifications are checked without waiting for a save. */
  async update(recount: boolean): Promise<void> {
    const update = ++this.#updates;
    const message: ToForm = await this.#form(recount).then(
      (form) => ({ kind: "form", form }),
      (error: unknown) => ({ kind: "failure", cause: causeOf(error) }),
    );
    if (update === this.#updates) this.#send(message);
  }

  async receive(message: FromForm): Promise<void> {
    const { uri } = this.#document;
    switch (message.kind) {
      case "choose":
        this.#chosen = message.chosen;
        return this.update(false);
      case "text": {
        const selection = new vscode.Range(message.line - 1, 0, message.line - 1, 0);
        await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, selection });
        break;
      }
      case "building":
        return vscode.commands.executeCommand("ids.showInBuilding", uri, message.line);
      case "command":
        return vscode.commands.executeCommand(COMMANDS[message.name]);
      case "save":
        await this.#document.save();
        break;
      default: {
        const outcome = await this.#answer(message).then(
          (answer) => ({ answer }),
          (error: unknown) => ({ error: causeOf(error) }),
        );
        this.#send({ kind: "answer", question: message.question, ...outcome });
      }
    }
  }

  async #answer(asked: Question): Promise<unknown> {
    const { uri } = this.#document;
    if (asked.kind === "choices")
      return this.#server.call("formChoices", uri.toString(), asked.item, asked.key, asked.text);
    const edit = new vscode.WorkspaceEdit();
    for (const { range, newText } of await this.#server.call("formEdit", uri.toString(), asked.version, asked.intent)) {
      const { start, end } = range;
      edit.replace(uri, new vscode.Range(start.line, start.character, end.line, end.character), newText);
    }
    if (this.#document.version !== asked.version) throw new Error("The file was edited meanwhile; try again.");
    this.#chosen = asked.chosen;
    if (!(await vscode.workspace.applyEdit(edit))) throw new Error("The file cannot be changed.");
    return this.#form(false);
  }

  /** A request can overtake the news of an edit on its way to the server, and is then made again. */
  async #form(recount: boolean): Promise<Form> {
    const { uri, version } = this.#document;
    for (let tries = 1; ; tries++) {
      const form = await this.#server.call("form", uri.toString(), this.#chosen, recount);
      if (form.version >= version || tries === MOST_TRIES) return form;
    }
  }

  #send(message: ToForm): void {
    void this.#webview.postMessage(message);
  }
}
