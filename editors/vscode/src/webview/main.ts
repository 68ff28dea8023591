// The script inside the results panel. The view itself is that of the HTML report.

import { button, make } from "../../../../src/report/check/view/dom.js";
import type { Cards, EncodedScene } from "../../../../src/report/check/view/types.js";
import { ResultsView } from "../../../../src/report/check/view/view.js";
import type { FromPage, Question, ToPage } from "../panel/messages.ts";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const waiting = new Map<number, { resolve: (answer: unknown) => void; reject: (error: Error) => void }>();
let questions = 0;
let shown: { document: string | undefined; view: ResultsView } | undefined;

function ask(about: Question): Promise<unknown> {
  const question = questions++;
  extension.postMessage({ ...about, question });
  return new Promise((resolve, reject) => waiting.set(question, { resolve, reject }));
}

function newView(): ResultsView {
  const action = (label: string, kind: "link" | "export"): Node =>
    button({ id: kind }, () => extension.postMessage({ kind }), label);
  return new ResultsView({
    scene: (model) => ask({ kind: "scene", model }) as Promise<EncodedScene | null>,
    cards: (model, id) => ask({ kind: "card", model, id }) as Promise<Cards | null>,
    editRule: ({ line, isRoomRule }) => extension.postMessage({ kind: "rule", line, isRoomRule }),
    openModel: (model, line) => extension.postMessage({ kind: "element", model, line }),
    extras: ({ models }) => [models.length > 0 ? action("Export a report", "export") : action("Link a model", "link")],
  });
}

window.addEventListener("message", ({ data: message }: MessageEvent<ToPage>) => {
  switch (message.kind) {
    case "results":
      if (!message.data) {
        shown = undefined;
        const text = message.document ? "Waiting for the check…" : "Open an IDS file to see its results here.";
        document.body.replaceChildren(make("p", {}, text));
        break;
      }
      if (!shown || shown.document !== message.document) {
        shown = { document: message.document, view: newView() };
        document.body.replaceChildren(shown.view.element);
      }
      shown.view.update(message.data);
      break;
    case "reveal":
      shown?.view.reveal(message.target.line, message.target);
      break;
    case "answer":
      if (message.error === undefined) waiting.get(message.question)?.resolve(message.answer);
      else waiting.get(message.question)?.reject(new Error(message.error));
      waiting.delete(message.question);
  }
});

extension.postMessage({ kind: "ready" });
