/**
 * Search and filter. The page is whole without it, and it never writes markup.
 * A `[data-item]` is one result; a `[data-group]` hides when none of its items match; a `select[name]` keeps the items
 * whose data attribute of that name has its value.
 */
export const SCRIPT = `
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const openAround = (element) => {
  for (let fold = element?.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
};
const form = document.querySelector(".filters");
if (form) {
  const search = form.querySelector("input");
  const status = document.getElementById("matches");
  const items = all("[data-item]");
  const folds = all("details");
  const texts = new Map();
  const textOf = (item) => {
    if (!texts.has(item)) {
      const heading = item.closest(".rule")?.querySelector("summary").textContent ?? "";
      texts.set(item, (item.textContent + " " + heading).toLowerCase());
    }
    return texts.get(item);
  };
  let openBefore;
  const apply = () => {
    const query = search.value.trim().toLowerCase();
    const line = /^line\\s+(\\d+)$/.exec(query)?.[1];
    const words = line ? [] : query.split(/\\s+/).filter(Boolean);
    const choices = all("select", form).filter((select) => select.value);
    const filtering = query !== "" || choices.length > 0;
    for (const item of items) {
      item.hidden = !(
        (!line || item.dataset.line === line) &&
        choices.every((select) => item.dataset[select.name] === select.value) &&
        words.every((word) => textOf(item).includes(word))
      );
    }
    const matching = (root) => root.querySelector("[data-item]:not([hidden])") !== null;
    for (const group of all("[data-group]")) group.hidden = filtering && !matching(group);
    const unfolds = (fold) => query !== "" || (filtering && fold.matches(".rule"));
    if (filtering) openBefore ??= folds.map((fold) => fold.open);
    if (openBefore) folds.forEach((fold, at) => (fold.open = unfolds(fold) ? matching(fold) : openBefore[at]));
    if (!filtering) openBefore = undefined;
    const shown = items.filter((item) => !item.hidden).length;
    const count = (number) => number.toLocaleString("en-US");
    status.textContent = filtering ? "Showing " + count(shown) + " of the " + count(items.length) + " on this page." : "";
  };
  const clear = () => {
    for (const control of all("input, select", form)) control.value = "";
    apply();
  };
  form.hidden = false;
  form.addEventListener("input", apply);
  form.querySelector("button").addEventListener("click", clear);
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.closest("input, select")) return;
    event.preventDefault();
    search.focus();
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest('a[href^="#line-"]');
    const target = link && document.getElementById(link.hash.slice(1));
    if (target?.hidden) clear();
    openAround(target);
  });
}
openAround(document.getElementById(location.hash.slice(1)));
let foldedOnScreen = [];
addEventListener("beforeprint", () => {
  foldedOnScreen = all(".rule:not([open])");
  for (const fold of foldedOnScreen) fold.open = true;
});
addEventListener("afterprint", () => {
  for (const fold of foldedOnScreen) fold.open = false;
});
`;
