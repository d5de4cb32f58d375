// Small helpers for building the page. Text is always set as text, never parsed.

export const byId = (id) => document.getElementById(id);

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

export const fill = (text, values) => interpolate(text, values, true);

const numbers = new Intl.NumberFormat(document.documentElement.lang, { maximumFractionDigits: 1 });
export const figure = (value) => numbers.format(value);

export const chip = (code) => element("span", { class: "shift", "data-shift": code }, code);

let fading;

/** A passing remark, which screen readers hear too. */
export function say(text, tone = "info") {
  byId("remark").replaceChildren(element("p", { class: `notice toast ${tone}` }, text));
  clearTimeout(fading);
  fading = setTimeout(() => byId("remark").replaceChildren(), tone === "error" ? 9000 : 3500);
}

/** Handles clicks on anything with `data-action="name"`. */
export function onAction(actions) {
  document.addEventListener("click", ({ target }) => {
    const control = target.closest("[data-action]");
    if (control && Object.hasOwn(actions, control.dataset.action)) actions[control.dataset.action](control);
  });
}
