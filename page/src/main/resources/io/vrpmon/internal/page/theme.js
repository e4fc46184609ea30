// Canvases do not follow style sheets, so they are drawn again for another colour scheme and for paper.

const listeners = [];
const colours = new Map();

/** The present value of one of page.css's colours. */
export function colour(name) {
  if (!colours.has(name)) colours.set(name, getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim());
  return colours.get(name);
}

export const onRestyle = (listener) => listeners.push(listener);

function restyle(paper) {
  document.documentElement.classList.toggle("paper", paper);
  colours.clear();
  listeners.forEach((listener) => listener());
}

addEventListener("beforeprint", () => restyle(true));
addEventListener("afterprint", () => restyle(false));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => restyle(document.documentElement.matches(".paper")));
