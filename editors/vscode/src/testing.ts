// The Testing view: IDS files, their specifications and room rules, and the failing elements below those.

import * as vscode from "vscode";
import { sentence } from "../../../src/report/check/view/dom.js";
import { nameOf, placeOf, shortNames } from "../../../src/report/check/view/filter.js";
import { causeOf } from "./notify.ts";
import type { Target } from "./panel/messages.ts";
import { fileName, overview, withoutIcons, type Report, type Specification } from "./report.ts";
import type { Results } from "./results.ts";

const FILES = "**/*.[iI][dD][sS]";
const ELEMENTS_LISTED = 100;

export class Testing {
  readonly #controller = vscode.tests.createTestController("ids", "IDS");
  readonly #results: Results;
  /** Files whose results go to a run that the user started. */
  readonly #running = new Set<string>();

  readonly #targets = new WeakMap<vscode.TestItem, Target>();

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

  /** The IDS file of an item, and what the panel is to show for it. */
  targetOf(item: vscode.TestItem): [vscode.Uri, Target | undefined] {
    return [vscode.Uri.parse(root(item).id), this.#targets.get(item)];
  }

  #file(uri: vscode.Uri): vscode.TestItem {
    const file = this.#item(this.#controller.items, uri.toString(), fileName(uri.path), uri);
    file.canResolveChildren = true;
    file.description = vscode.workspace.asRelativePath(uri).replace(/[\\/]?[^\\/]*$/, "");
    return file;
  }

  /** The server checks whole files, so a run of one specification brings its neighbours up to date too. */
  async #run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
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
    const names = shortNames(report.models.map(({ path }) => path));
    const items = report.models.flatMap(({ specifications, rooms }, model) =>
      [...specifications, ...(rooms?.answers ?? [])].map((specification, index) => {
        const isRoomRule = index >= specifications.length;
        const uri = isRoomRule && rooms ? vscode.Uri.file(rooms.rules) : file.uri;
        const { name, line, summary } = specification;
        const item = this.#item(file.children, `${model}/${isRoomRule ? "rooms/" : ""}${index}`, name, uri, line);
        item.description = withoutIcons((names.length > 1 ? `${names[model] ?? ""}: ` : "") + summary);
        this.#recordSpecification(run, item, specification, { line, model, isRoomRule, result: index });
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

  /** Elements get no state of their own, since the view would add them to its count of specifications. */
  #recordSpecification(run: vscode.TestRun, item: vscode.TestItem, specification: Specification, target: Target): void {
    this.#targets.set(item, target);
    const { grade, summary, notes = [], failures, failed } = specification;
    const lines = [summary, ...notes];
    const elements = failures.slice(0, ELEMENTS_LISTED).map((failure) => {
      const element = this.#item(item.children, String(failure.id), nameOf(failure));
      const reasons = failure.reasons.map((reason) => reason.message).join("; ");
      const about = [placeOf(failure), failure.type ?? failure.class, reasons].filter(Boolean).join(" · ");
      element.description = withoutIcons(about);
      this.#targets.set(element, { ...target, object: failure.id });
      lines.push(`${nameOf(failure)}: ${about}`);
      return element;
    });
    keepOnly(item.children, elements);
    if (failed > elements.length) lines.push(`and ${failed - elements.length} more`);

    const message = new vscode.TestMessage(lines.join("\n"));
    if (grade === "passed") run.passed(item);
    else if (grade === "matchedNothing") run.skipped(item);
    else if (grade === "failed") run.failed(item, message);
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

function root(item: vscode.TestItem): vscode.TestItem {
  return item.parent ? root(item.parent) : item;
}

function keepOnly(collection: vscode.TestItemCollection, items: vscode.TestItem[]): void {
  const kept = new Set(items);
  for (const [id, item] of [...collection]) if (!kept.has(item)) collection.delete(id);
}
