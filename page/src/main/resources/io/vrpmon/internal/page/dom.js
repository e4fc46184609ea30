// Building elements. Strings become text nodes, so no symbol or message is ever read as markup.

export const byId = (id) => document.getElementById(id);

/** An element from a tag with optional classes, such as "span.badge.warn". */
export function element(spec, ...children) {
  const [tag, ...classes] = spec.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  node.append(...children.filter((child) => child != null));
  return node;
}

/** Sets attributes, leaving out those that are null or false, and returns the node. */
export function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null && value !== false) node.setAttribute(name, value);
  }
  return node;
}

export const link = (href, ...children) => set(element("a", ...children), { href });

export function button(label, action, attributes = {}) {
  const node = set(element("button", label), { type: "button", ...attributes });
  node.addEventListener("click", action);
  return node;
}

/** Gives a node these children. It changes only what differs, so an update never takes away the focus or a click. */
export function fill(node, ...children) {
  const wanted = [...element("div", ...children).childNodes];
  if (wanted[0]?.dataset?.key != null) return fillByKey(node, wanted);
  while (node.childNodes.length > wanted.length) node.lastChild.remove();
  wanted.forEach((next, i) => {
    const current = node.childNodes[i];
    if (!current) node.append(next);
    else if (current instanceof Element && current.nodeName === next.nodeName) patch(current, next);
    else if (!current.isEqualNode(next)) current.replaceWith(next);
  });
}

/** A child stays with its data-key. Moving a node drops its focus, so the others move around the focused one. */
function fillByKey(node, wanted) {
  const present = new Map([...node.children].map((child) => [child.dataset.key, child]));
  const children = wanted.map((next) => {
    const current = present.get(next.dataset.key);
    if (current) patch(current, next);
    return current ?? next;
  });
  const kept = new Set(children);
  [...node.childNodes].filter((child) => !kept.has(child)).forEach((child) => child.remove());
  let following = null;
  for (const child of children.toReversed()) {
    if (child.contains(document.activeElement)) {
      while (child.nextSibling !== following) node.insertBefore(child.nextSibling, child);
    } else if (child.parentNode !== node || child.nextSibling !== following) {
      node.insertBefore(child, following);
    }
    following = child;
  }
}

/** The first of some items, and also the one whose row has the focus, so that no update takes that row away. */
export function visibleItems(container, items, from, count) {
  const shown = items.slice(from, from + count);
  const focused = container.contains(document.activeElement) && document.activeElement.closest("[data-key]")?.dataset.key;
  return [...shown, ...items.filter((item) => item.symbol === focused && !shown.includes(item))];
}

function patch(current, next) {
  if (current.isEqualNode(next)) return;
  for (const name of current.getAttributeNames()) {
    if (!next.hasAttribute(name)) current.removeAttribute(name);
  }
  for (const { name, value } of next.attributes) current.setAttribute(name, value);
  fill(current, ...next.childNodes);
}

/** Fills a node, or hides it when there is nothing to say. */
export function fillOrHide(node, ...children) {
  node.hidden = !children.some(Boolean);
  fill(node, ...children);
}

export function setBadge(node, text, tone) {
  node.className = `badge ${tone}`;
  fillOrHide(node, text);
}

/** Sets a menu's [value, label] choices. Returns the wanted value if offered, or else the first. */
export function setChoices(select, choices, wanted) {
  fillOrHide(select, ...choices.map(([value, label]) => new Option(label, value)));
  const value = choices.some(([each]) => each === wanted) ? wanted : choices[0]?.[0];
  if (select.value !== value) select.value = value;
  return value;
}

export function card(id, title, ...controls) {
  const heading = element("h2", element("span", title), element("small"), element("span.controls", ...controls));
  return set(element("section.card", heading), { id });
}

export const setSubtitle = (node, text) => fill(node.querySelector("h2 small"), text);

/** A headline figure. With no notes it has not been published. */
export function tile(name, tone, figure, unit, notes) {
  return element(
    "div",
    element("dt", name),
    element(`dd.figure.${tone}`, figure, notes && element("small", unit)),
    ...(notes ?? ["not published"]).map((note) => element("dd.note", note)),
  );
}

/** Shows a card's table, or the reason that it has none. */
export function showTable(node, { headings, rows, prose = false, none }) {
  const holder = node.querySelector(".scroll") ?? node.appendChild(element("div.scroll"));
  const row = (tag, cells) => element("tr", ...cells.map((cell) => element(tag, cell)));
  const table = element(
    prose ? "table.prose" : "table",
    headings && element("thead", row("th", headings)),
    element("tbody", ...rows.map((cells) => row("td", cells))),
  );
  fill(holder, rows.length ? table : none && element("p.none", none));
  node.querySelector("button.csv")?.toggleAttribute("hidden", !rows.length);
}
