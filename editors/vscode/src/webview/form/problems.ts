// Diagnostics and their fixes, under what they are about.

import { button, make, sentence } from "../../../../../src/report/check/view/dom.js";
import type { Problem } from "../../form/messages.ts";
import type { Host } from "./host.ts";

const MARKS = { error: "✗", warning: "⚠", info: "ℹ" };

export function problemLines(host: Host, specification: number, problems: Problem[]): HTMLElement[] {
  return problems.map(({ index: problem, severity, message, fixes }) =>
    make(
      "p",
      { className: `problem ${severity}` },
      make("span", { className: "mark", ariaLabel: severity }, MARKS[severity]),
      sentence(message),
      fixes.map((title, fix) =>
        button({ className: "link" }, () => host.act({ do: "fix", specification, problem, fix }), title),
      ),
    ),
  );
}
