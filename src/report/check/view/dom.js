// Builds elements. A string always becomes text, never markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Child | Child[])} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

/**
 * Replaces the children. The focus goes back to the element that has the id of the one that had it.
 * @param {Element} element
 * @param {...(Child | Child[])} children
 * @returns {void}
 */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) ? document.activeElement?.id : undefined;
  element.replaceChildren();
  for (const child of children.flat()) if (child) element.append(child);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/**
 * @param {Partial<HTMLButtonElement>} properties
 * @param {() => void} press
 * @param {...(Child | Child[])} children
 * @returns {HTMLButtonElement}
 */
export function button(properties, press, ...children) {
  return make("button", { type: "button", onclick: press, ...properties }, ...children);
}

/**
 * Gives a list its options, and keeps its value if that is among them. The first has the value "".
 * @param {HTMLSelectElement} list
 * @param {string} any
 * @param {string[]} values
 * @returns {void}
 */
export function offer(list, any, values) {
  const chosen = list.value;
  const options = values.map((value) => make("option", { value }, value));
  fill(list, make("option", { value: "" }, any), options);
  list.value = values.includes(chosen) ? chosen : "";
  list.hidden = values.length === 0;
}

/**
 * @param {string} text
 * @returns {string}
 */
export function sentence(text) {
  // A cause may start with a file's name, whose case must stay.
  const start = /^[a-z]+ /.test(text) ? text.charAt(0).toUpperCase() + text.slice(1) : text;
  return /[.?!]$/.test(start) ? start : `${start}.`;
}
