// The results panel beside the editor.

import * as vscode from "vscode";
import { causeOf, inform, showError } from "../notify.ts";
import { load } from "../page.ts";
import { fileName } from "../report.ts";
import type { Results } from "../results.ts";
import type { Server } from "../server.ts";
import type { FromPage, Question, Target, ToPage } from "./messages.ts";

const VIEW_TYPE = "ids.results";

export class Panel {
  readonly #results: Results;
  readonly #server: Server;
  readonly #assets: vscode.Uri;
  #panel: vscode.WebviewPanel | undefined;
  /** What the page is to show once it has the results. */
  #target: Target | undefined;
  #updates = 0;
  #isReady = false;
  #scene = new vscode.CancellationTokenSource();

  constructor(context: vscode.ExtensionContext, results: Results, server: Server) {
    this.#server = server;
    this.#results = results;
    this.#assets = vscode.Uri.joinPath(context.extensionUri, "dist", "webview");
    context.subscriptions.push(
      results.onDidChangeCurrent(() => this.#update()),
      // A new export may move elements without changing a result.
      server.onDidCheck((uri) => uri.toString() === results.current?.uri.toString() && this.#update()),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          this.#adopt(panel);
          return Promise.resolve();
        },
      }),
    );
  }

  show(target?: Target): void {
    this.#target = target;
    if (target) void this.#update();
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.#panel) this.#panel.reveal(undefined, true);
    else
      this.#adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "IDS Results", place, { retainContextWhenHidden: true }));
  }

  #adopt(panel: vscode.WebviewPanel): void {
    this.#panel?.dispose();
    this.#panel = panel;
    this.#isReady = false;
    panel.onDidDispose(() => (this.#panel = undefined));
    panel.webview.onDidReceiveMessage((message: FromPage) => this.#receive(message).catch(showError));
    load(panel.webview, this.#assets, "results");
  }

  async #update(): Promise<void> {
    if (!this.#panel || !this.#isReady) return;
    const [uri, update] = [this.#results.current?.uri, ++this.#updates];
    // The file may have been closed meanwhile.
    const data =
      uri && this.#results.of(uri) && (await this.#server.call("view", uri.toString()).catch(() => undefined));
    if (update !== this.#updates) return;
    this.#send({ kind: "results", document: uri?.toString(), data });
    if (!data || !this.#target) return;
    this.#send({ kind: "reveal", target: this.#target });
    this.#target = undefined;
  }

  #send(message: ToPage): void {
    void this.#panel?.webview.postMessage(message);
  }

  async #answer(document: vscode.Uri, asked: Question & { question: number }): Promise<void> {
    const { question, model } = asked;
    if (asked.kind === "scene") {
      this.#scene.cancel();
      this.#scene = new vscode.CancellationTokenSource();
    }
    try {
      const answer = await (asked.kind === "scene"
        ? this.#server.callUntil(this.#scene.token, "scene", document.toString(), model)
        : this.#server.call("card", document.toString(), model, asked.id));
      this.#send({ kind: "answer", question, answer });
      // With the shapes, the server knows the rooms of a model without space boundaries.
      if (asked.kind === "scene") await this.#results.refresh(document);
    } catch (error) {
      this.#send({ kind: "answer", question, error: causeOf(error) });
    }
  }

  async #receive(message: FromPage): Promise<void> {
    const document = this.#results.current?.uri;
    switch (message.kind) {
      case "ready":
        this.#isReady = true;
        await this.#update();
        break;
      case "link":
        await vscode.commands.executeCommand("ids.linkModel");
        break;
      case "export":
        await vscode.commands.executeCommand("ids.export");
        break;
      case "scene":
      case "card":
        if (document) await this.#answer(document, message);
        break;
      case "rule": {
        const rooms = document?.with({ path: document.path.replace(/\.[^./]*$/, ".rooms.ttl") });
        const file = message.isRoomRule ? rooms : document;
        if (file) await this.#reveal(file, message.line);
        break;
      }
      case "element": {
        const model = this.#results.of(document)?.models[message.model];
        if (model) await this.#reveal(vscode.Uri.parse(model.uri), message.line);
      }
    }
  }

  async #reveal(file: vscode.Uri, line: number): Promise<void> {
    if (/\.ifczip$/i.test(file.path)) {
      void inform(`${fileName(file.path)} is compressed. Unpack it to see the element, on line ${line}.`);
      return;
    }
    const viewColumn =
      this.#panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    // A preview would take the IDS file's tab. Unlike showTextDocument, this command also opens files over 50 MB.
    const options = { viewColumn, preview: false, selection: new vscode.Range(line - 1, 0, line - 1, 0) };
    await vscode.commands.executeCommand("vscode.open", file, options);
  }
}
