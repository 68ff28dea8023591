// Builds markup in which every inserted string is escaped.

export interface Html {
  readonly markup: string;
}

type Part = Html | string | number | false | undefined | Part[];

export function html(fixed: TemplateStringsArray, ...parts: Part[]): Html {
  return { markup: fixed.map((text, index) => text + markupOf(parts[index])).join("") };
}

function markupOf(part: Part): string {
  if (part === undefined || part === false) return "";
  if (Array.isArray(part)) return part.map(markupOf).join("");
  if (typeof part === "object") return part.markup;
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
