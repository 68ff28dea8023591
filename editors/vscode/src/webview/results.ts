// The script inside the results panel. The view itself is that of the HTML report.

import { button, make } from "../../../../src/report/check/view/dom.js";
import type { Cards, EncodedScene } from "../../../../src/report/check/view/types.js";
import { ResultsView } from "../../../../src/report/check/view/view.js";
import type { FromPage, Question, ToPage } from "../panel/messages.ts";
import { Questions } from "./questions.ts";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const extension = acquireVsCodeApi();
const questions = new Questions<Question>((message) => extension.postMessage(message));
let shown: { document: string | undefined; view: ResultsView } | undefined;

function newView(): ResultsView {
  const action = (label: string, kind: "link" | "export"): Node =>
    button({ id: kind }, () => extension.postMessage({ kind }), label);
  return new ResultsView({
    scene: (model) => questions.ask({ kind: "scene", model }) as Promise<EncodedScene | null>,
    cards: (model, id) => questions.ask({ kind: "card", model, id }) as Promise<Cards | null>,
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
      questions.settle(message);
  }
});

extension.postMessage({ kind: "ready" });
