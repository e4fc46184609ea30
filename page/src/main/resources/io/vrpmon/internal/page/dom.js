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

/** Gives a node these children. It changes only what differs, so an update never takes away the focus or a click. */
export function fill(node, ...children) {
  const wanted = [...element("div", ...children).childNodes];
  while (node.childNodes.length > wanted.length) node.lastChild.remove();
  wanted.forEach((next, i) => {
    const current = node.childNodes[i];
    if (!current) node.append(next);
    else if (current.isEqualNode(next)) return;
    else if (current instanceof Element && current.nodeName === next.nodeName) patch(current, next);
    else current.replaceWith(next);
  });
}

function patch(current, next) {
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

export const setSubtitle = (card, text) => fill(byId(card).querySelector("h2 small"), text);

/** Shows a card's table, or the reason that it has none. */
export function showTable(card, { headings, rows, prose = false, none }) {
  const holder = card.querySelector(".scroll") ?? card.appendChild(element("div.scroll"));
  const row = (tag, cells) => element("tr", ...cells.map((cell) => element(tag, cell)));
  const table = element(
    prose ? "table.prose" : "table",
    headings && element("thead", row("th", headings)),
    element("tbody", ...rows.map((cells) => row("td", cells))),
  );
  fill(holder, rows.length ? table : none && element("p.none", none));
}
