// The page's elements. Text from models and servers only ever goes into them as text.

export const byId = (id) => document.getElementById(id);

export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** Fills a select with labels whose values are their indices. It hides if there are too few. */
export function setChoices(select, labels, chosen, fewest = 2) {
  select.replaceChildren();
  for (const [index, label] of labels.entries()) {
    select.add(new Option(label, index, false, index === chosen));
  }
  select.closest("label").hidden = labels.length < fewest;
}
