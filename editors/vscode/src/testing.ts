// The Testing view: IDS files, their specifications, and the failing elements below those.

import * as vscode from "vscode";
import { causeOf } from "./notify.ts";
import {
  elementName,
  fileName,
  modelName,
  overview,
  sentence,
  withoutIcons,
  type Model,
  type Report,
  type Specification,
} from "./report.ts";
import type { Results } from "./results.ts";

const FILES = "**/*.[iI][dD][sS]";
const ELEMENTS_LISTED = 100;

export class Testing {
  readonly #controller = vscode.tests.createTestController("ids", "IDS");
  readonly #results: Results;
  /** Files whose results go to a run that the user started. */
  readonly #running = new Set<string>();

  constructor(context: vscode.ExtensionContext, results: Results) {
    this.#results = results;
    const profile = this.#controller.createRunProfile(
      "Check",
      vscode.TestRunProfileKind.Run,
      this.#run.bind(this),
      true,
    );
    this.#controller.resolveHandler = async (file) => {
      // Opening a file checks it, which fills in its specifications.
      if (file?.uri) await vscode.workspace.openTextDocument(file.uri);
      else (await vscode.workspace.findFiles(FILES)).forEach((uri) => this.#file(uri));
    };
    const watcher = vscode.workspace.createFileSystemWatcher(FILES, false, true);
    context.subscriptions.push(
      this.#controller,
      watcher,
      watcher.onDidCreate((uri) => this.#file(uri)),
      watcher.onDidDelete((uri) => this.#controller.items.delete(uri.toString())),
      results.onDidChange((uri) => {
        const report = results.of(uri);
        if (!report || uri.scheme !== "file" || this.#running.has(uri.toString())) return;
        const file = this.#file(uri);
        const run = this.#controller.createTestRun(
          new vscode.TestRunRequest([file], [], profile, false, true),
          file.label,
          false,
        );
        this.#record(run, file, report);
        run.end();
      }),
    );
  }

  #file(uri: vscode.Uri): vscode.TestItem {
    const file = this.#item(this.#controller.items, uri.toString(), fileName(uri.path), uri);
    file.canResolveChildren = true;
    file.description = vscode.workspace.asRelativePath(uri).replace(/[\\/]?[^\\/]*$/, "");
    return file;
  }

  /** The server checks whole files, so a run of one specification brings its neighbours up to date too. */
  async #run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const root = (item: vscode.TestItem): vscode.TestItem => (item.parent ? root(item.parent) : item);
    const asked = request.include ?? [...this.#controller.items].map(([, file]) => file);
    const run = this.#controller.createTestRun(request);
    for (const file of new Set(asked.map(root))) {
      if (token.isCancellationRequested || !file.uri || request.exclude?.includes(file)) continue;
      this.#running.add(file.id);
      file.busy = true;
      try {
        this.#record(run, file, await this.#results.check(file.uri));
      } catch (error) {
        run.errored(file, new vscode.TestMessage(causeOf(error)));
      }
      file.busy = false;
      this.#running.delete(file.id);
    }
    run.end();
  }

  #record(run: vscode.TestRun, file: vscode.TestItem, report: Report): void {
    const items = report.models.flatMap((model, modelIndex) =>
      model.specifications.map((specification, index) => {
        const item = this.#item(
          file.children,
          `${modelIndex}/${index}`,
          specification.name,
          file.uri,
          specification.line,
        );
        item.description = withoutIcons(
          (report.models.length > 1 ? `${modelName(model, report)}: ` : "") + specification.summary,
        );
        this.#recordSpecification(run, item, specification, model);
        return item;
      }),
    );
    keepOnly(file.children, items);
    run.appendOutput(`${fileName(report.ids)}: ${overview(report).text}\r\n`);
    if (report.errors.length > 0)
      run.errored(
        file,
        report.errors.map((cause) => new vscode.TestMessage(sentence(cause))),
      );
  }

  #recordSpecification(run: vscode.TestRun, item: vscode.TestItem, specification: Specification, model: Model): void {
    const uri = vscode.Uri.parse(model.uri);
    const elements = specification.failures.slice(0, ELEMENTS_LISTED).map((failure) => {
      const element = this.#item(item.children, `${model.uri}#${failure.id}`, elementName(failure), uri, failure.line);
      const reasons = failure.reasons.map((reason) => reason.message).join("\n");
      const message = new vscode.TestMessage(reasons || specification.summary);
      if (element.range) message.location = new vscode.Location(uri, element.range);
      element.description = withoutIcons(reasons);
      run.failed(element, message);
      return element;
    });
    keepOnly(item.children, elements);

    const message = new vscode.TestMessage([specification.summary, ...(specification.notes ?? [])].join("\n"));
    if (specification.status === "pass") run.passed(item);
    // Where the elements give the reasons, a message would only repeat the code lens beside it.
    else if (specification.status === "fail") run.failed(item, elements.length > 0 ? [] : message);
    else run.errored(item, message);
  }

  /** Reuses the item with that id, so that the tree keeps what the user has unfolded. */
  #item(
    siblings: vscode.TestItemCollection,
    id: string,
    label: string,
    uri?: vscode.Uri,
    line?: number,
  ): vscode.TestItem {
    const item = siblings.get(id) ?? this.#controller.createTestItem(id, label, uri);
    item.label = withoutIcons(label) || "(no name)";
    if (line !== undefined) item.range = new vscode.Range(line - 1, 0, line - 1, 0);
    siblings.add(item);
    return item;
  }
}

function keepOnly(collection: vscode.TestItemCollection, items: vscode.TestItem[]): void {
  const kept = new Set(items);
  for (const [id, item] of [...collection]) if (!kept.has(item)) collection.delete(id);
}
