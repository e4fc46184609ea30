// The address's fragment holds every choice, so any view can be bookmarked, sent and gone back to.

export const choices = () => Object.fromEntries([...new URLSearchParams(location.hash.slice(1))].filter(([, value]) => value));

export const query = (fields) => new URLSearchParams(Object.entries(fields).filter(([, value]) => value != null && value !== ""));

export const linkWith = (change) => `#${query({ ...choices(), ...change })}`;

/** Changes some choices. What is typed a letter at a time replaces its step in the browser's history. */
export function choose(change, { replace = false } = {}) {
  const before = location.hash;
  history[replace ? "replaceState" : "pushState"](null, "", linkWith(change));
  if (location.hash !== before) dispatchEvent(new HashChangeEvent("hashchange"));
}
