// Starts the view in the HTML report, from the data that the page carries.

/** @import { Cards, EncodedScene, ViewData } from "./types.js" */
import { make } from "./dom.js";
import { unpack } from "./scene.js";
import { ResultsView } from "./view.js";

/** @type {(id: string) => string} */
const carried = (id) => document.getElementById(id)?.textContent ?? "";
/** @type {Promise<Cards>[]} */
const unpackedCards = [];
const { start, checked } = document.getElementById("results")?.dataset ?? {};

const resultsView = new ResultsView({
  scene: (model) => Promise.resolve(/** @type {EncodedScene | null} */ (JSON.parse(carried(`scene-${model}`)))),
  cards: (model) => (unpackedCards[model] ??= unpack(carried(`cards-${model}`)).json()),
  picture: (model, result) => document.querySelector(`#picture-${model}-${result}`)?.getAttribute("src") ?? undefined,
  extras: () => [make("p", { className: "muted" }, checked)],
});
const results = /** @type {ViewData} */ (await unpack(carried("results")).json());
document.body.prepend(resultsView.element);
resultsView.update(results);
if (start) resultsView.reveal(Number(start));
