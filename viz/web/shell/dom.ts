// Small things that several parts of the page need.

export function element<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} "${id}"`);
  return found;
}

export function onClick(id: string, act: () => unknown): HTMLButtonElement {
  const button = element(id, HTMLButtonElement);
  button.addEventListener("click", act);
  return button;
}

export function download(name: string, content: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** One line above the panes, until the next. "" removes it. */
export function notify(words: string): void {
  element("notice-text", HTMLElement).textContent = words;
  element("notice-close", HTMLElement).hidden = !words;
}

/** Adds to the group of that label, which is made if it is not the last one. */
export function addOption(menu: HTMLSelectElement, label: string, option: HTMLOptionElement): void {
  const last = menu.lastElementChild;
  const group =
    last instanceof HTMLOptGroupElement && last.label === label
      ? last
      : menu.appendChild(Object.assign(document.createElement("optgroup"), { label }));
  group.append(option);
}
