// The script inside the results panel.

import type { FromPage, ToPage } from "../panel/messages.ts";
import { renderHeader, renderResults, type View } from "../panel/render.ts";

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

function find<Tag extends keyof HTMLElementTagNameMap>(tag: Tag): HTMLElementTagNameMap[Tag] {
  const element = document.querySelector(tag);
  if (!element) throw new Error(`the page has no ${tag}`);
  return element;
}

const extension = acquireVsCodeApi();
const filter = find("input");
const extended: View["extended"] = new Map();
let shown: ToPage = { document: undefined, report: undefined };

function draw(): void {
  const { report } = shown;
  find("header").innerHTML = renderHeader(shown).markup;
  find("main").innerHTML = report ? renderResults(report, { filter: filter.value, extended }).markup : "";
  filter.hidden = !report?.models.length;
}

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (data.document !== shown.document) {
    filter.value = "";
    extended.clear();
  }
  shown = data;
  draw();
});

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  const { message, more } = target.dataset;
  if (message) extension.postMessage(JSON.parse(message) as FromPage);
  if (more) {
    extended.set(more, (extended.get(more) ?? 0) + 1);
    draw();
  }
});

filter.addEventListener("input", draw);
extension.postMessage({ kind: "ready" });
