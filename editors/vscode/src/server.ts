// Starts the language server and calls its commands.

import fs from "node:fs";
import os from "node:os";
import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  type Position,
  type StaticFeature,
  type TextEdit,
} from "vscode-languageclient/node";
import type { ViewData } from "../../../src/report/check/view/types.js";
import type { Form, Intent, Item, Offer } from "./form/messages.ts";
import { locateServer } from "./locate.ts";
import { showError } from "./notify.ts";
import type { Report } from "./report.ts";

const SECTION = "ids-lsp";
const PATH_SETTING = `${SECTION}.server.path`;

/** The server's commands. A string for a document or file is its URI. */
interface Commands {
  check: (document: string) => null;
  results: (document: string) => Report;
  view: (document: string) => ViewData;
  scene: (document: string, model: number) => unknown;
  card: (document: string, model: number, id: number) => unknown;
  export: (document: string, file: string, format: string) => null;
  models: (document: string) => string[];
  upgrade: (document: string) => string[];
  port: (document: string, version: string) => string[];
  showEntity: (document: string, position: Position, format: "text" | "svg") => string;
  combinations: (document: string, position: Position, profile?: string) => string;
  template: (file: string, model?: string) => string;
  draft: (file: string, models: string[]) => null;
  importTable: (file: string, table: string) => string[];
  exportTable: (document: string, file: string) => string[];
  links: (document: string) => string[];
  setLinks: (document: string, models: string[]) => string[];
  form: (document: string, chosen: number, recount: boolean) => Form;
  formEdit: (document: string, version: number, intent: Intent) => TextEdit[];
  formChoices: (document: string, item: Item, key: string, text: string) => Offer;
  closingTag: (document: string, position: Position) => string | null;
  nextSlot: (document: string, position: Position) => Position | null;
  plans: (document: string) => string[];
}

const didCheckFeature: StaticFeature = {
  fillClientCapabilities: (capabilities) => (capabilities.experimental = { didCheck: true }),
  initialize: () => undefined,
  getState: () => ({ kind: "static" }),
  clear: () => undefined,
};

export class Server {
  readonly #checked = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidCheck = this.#checked.event;
  readonly log = vscode.window.createOutputChannel("IDS", { log: true });
  readonly #folder: string;
  /** Starts and stops are chained on this, so that they cannot overlap. */
  #client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  constructor(context: vscode.ExtensionContext) {
    this.#folder = context.extensionPath;
    context.subscriptions.push(
      this.#checked,
      this.log,
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (change.affectsConfiguration(PATH_SETTING)) await this.restart();
        else if (change.affectsConfiguration(SECTION))
          await (
            await this.#client
          )?.sendNotification(DidChangeConfigurationNotification.type, { settings: settings() });
      }),
    );
  }

  call<Name extends keyof Commands>(
    name: Name,
    ...args: Parameters<Commands[Name]>
  ): Promise<ReturnType<Commands[Name]>> {
    return this.callUntil(undefined, name, ...args);
  }

  async callUntil<Name extends keyof Commands>(
    cancelled: vscode.CancellationToken | undefined,
    name: Name,
    ...args: Parameters<Commands[Name]>
  ): Promise<ReturnType<Commands[Name]>> {
    const client = await this.#client;
    if (!client) throw new Error('The checker is not running. Run "IDS: Restart the Checker" to try again.');
    const request = { command: `${SECTION}.${name}`, arguments: args };
    return (await client.sendRequest(ExecuteCommandRequest.type, request, cancelled)) as ReturnType<Commands[Name]>;
  }

  async restart(): Promise<void> {
    this.#client = this.stop()
      .then(() => this.#start())
      .catch((error: unknown) => void offerSetting(error));
    await this.#client;
  }

  async stop(): Promise<void> {
    const client = await this.#client;
    await client?.dispose().catch((error: unknown) => {
      this.log.warn("The server did not stop in order.", error);
    });
  }

  async #start(): Promise<LanguageClient> {
    const command = locateServer(vscode.workspace.getConfiguration().get(PATH_SETTING, ""), this.#folder, {
      platform: process.platform,
      home: os.homedir(),
      searchPath: process.env.PATH ?? "",
      isFile: (file) => fs.existsSync(file) && fs.statSync(file).isFile(),
    });
    const client = new LanguageClient(
      SECTION,
      "IDS",
      { command },
      {
        documentSelector: [
          ...["ids", "express", "ifc"].flatMap((language) =>
            ["file", "untitled"].map((scheme) => ({ language, scheme })),
          ),
          { scheme: "file", pattern: "**/*.rooms.ttl" },
          { scheme: "file", pattern: "**/*.[iI][fF][cC][xX][mM][lL]" },
        ],
        initializationOptions: settings,
        outputChannel: this.log,
        middleware: {
          provideCompletionItem: async (document, position, context, token, next) => {
            const answer = await next(document, position, context, token);
            const items = Array.isArray(answer) ? answer : (answer?.items ?? []);
            if (document.languageId === "ids") items.forEach(goOnAfter);
            // This editor closes tags by itself.
            const isEndTag =
              items.length === 1 &&
              context.triggerCharacter === ">" &&
              items[0]?.kind === vscode.CompletionItemKind.Struct;
            return isEndTag ? [] : answer;
          },
          // Other editors get a browser for this code action.
          executeCommand: (name, args, next): unknown =>
            name === `${SECTION}.show`
              ? vscode.commands.executeCommand("ids.showInBuilding", vscode.Uri.parse(args[0] as string), args[1])
              : next(name, args),
        },
      },
    );
    client.registerFeature(didCheckFeature);
    client.onNotification("ids-lsp/didCheck", ({ uri }: { uri: string }) => {
      this.#checked.fire(vscode.Uri.parse(uri));
    });
    this.log.info(`Starting ${command}`);
    await client.start();
    return client;
  }
}

/** Once a value is chosen, the cursor goes on to the next empty one. */
function goOnAfter(item: vscode.CompletionItem): void {
  if (!(item.insertText instanceof vscode.SnippetString)) item.command = { command: "ids.nextSlot", title: "" };
}

function settings(): { models: string[] } {
  return { models: vscode.workspace.getConfiguration(SECTION).get("models", []) };
}

async function offerSetting(error: unknown): Promise<void> {
  if (await showError(error, "Open the Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING);
  }
}
