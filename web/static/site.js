// Conveniences only: every page works without this script.
"use strict";

const box = document.getElementById("q");

function enableKeys(keys) {
  const buttons = [...keys.children], box = keys.closest("form").querySelector("#q, textarea");
  keys.hidden = false;
  // One tab stop for the whole row; the arrow keys move within it.
  buttons.slice(1).forEach((button) => (button.tabIndex = -1));
  keys.addEventListener("keydown", (event) => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (step) buttons.at((buttons.indexOf(event.target) + step) % buttons.length).focus();
  });
  keys.addEventListener("mousedown", (event) => event.preventDefault()); // keeps a phone's keyboard open
  keys.addEventListener("click", (event) => {
    const key = event.target.dataset.key;
    if (!key) return;
    box.setRangeText(key, box.selectionStart, box.selectionEnd, "end");
    if (event.detail) box.focus();
    box.dispatchEvent(new Event("input"));
  });
  box.setSelectionRange(box.value.length, box.value.length);
}

function enableSuggestions(form) {
  const list = document.getElementById("suggestions");
  let timer, request, active = -1;
  box.setAttribute("role", "combobox");
  box.setAttribute("aria-controls", list.id);
  box.setAttribute("aria-autocomplete", "list");

  function highlight(index) {
    active = index;
    [...list.children].forEach((item, at) => item.setAttribute("aria-selected", at === index));
    if (index < 0) box.removeAttribute("aria-activedescendant");
    else box.setAttribute("aria-activedescendant", list.children[index].id);
  }

  function stopFetching() {
    clearTimeout(timer);
    request?.abort();
  }

  function show(suggestions) {
    stopFetching();
    list.replaceChildren(...suggestions.map(({ query, label }, index) => {
      const item = Object.assign(document.createElement("li"), { id: `suggestion-${index}` });
      item.setAttribute("role", "option");
      item.dataset.query = query;
      item.append(
        Object.assign(document.createElement("b"), { textContent: query }),
        Object.assign(document.createElement("span"), { textContent: label }),
      );
      return item;
    }));
    // Below the on-screen keys, which must stay in reach.
    list.style.setProperty("--keys-height", `${form.querySelector(".keys").offsetHeight}px`);
    list.hidden = !suggestions.length;
    box.setAttribute("aria-expanded", !list.hidden);
    highlight(-1);
  }

  async function fetchSuggestions() {
    request?.abort();
    request = new AbortController();
    const query = new URLSearchParams({ q: box.value, lang: document.documentElement.lang });
    try {
      const response = await fetch(`${form.dataset.suggest}?${query}`, { signal: request.signal });
      show(response.ok ? (await response.json()).suggestions : []);
    } catch {
      // Overtaken by newer typing, or offline: the box still searches.
    }
  }

  function choose(item) {
    box.value = item.dataset.query;
    form.requestSubmit();
  }

  show([]);
  box.addEventListener("input", () => {
    highlight(-1);
    clearTimeout(timer);
    timer = setTimeout(fetchSuggestions, 120);
  });
  box.addEventListener("blur", () => show([]));
  box.addEventListener("keydown", (event) => {
    if (list.hidden || event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key], stops = list.children.length + 1;
    if (step) {
      stopFetching(); // a late answer would replace the list and lose the choice
      highlight(((active + 1 + step + stops) % stops) - 1);
    } else if (event.key === "Escape") show([]);
    else if (event.key === "Enter" && active >= 0) choose(list.children[active]);
    else return;
    event.preventDefault();
  });
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) => choose(event.target.closest("li")));
  // Options left alone stay out of the address that people share.
  form.addEventListener("formdata", ({ formData }) => {
    for (const [name, value] of [...formData]) if (!value) formData.delete(name);
  });
}

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A site on the shop's network is plain HTTP, where there is no clipboard API.
  const field = Object.assign(document.createElement("textarea"), { value: text });
  const focused = document.activeElement;
  focused.after(field);
  field.select();
  document.execCommand("copy");
  field.remove();
  focused.focus();
}

function enableCopy(button) {
  const label = button.textContent;
  button.hidden = false;
  button.addEventListener("click", async () => {
    await copy(button.dataset.copy);
    button.textContent = `✓ ${button.closest("[data-copied]").dataset.copied}`;
    setTimeout(() => (button.textContent = label), 1500);
  });
}

function enableSizeLimit(input) {
  input.addEventListener("change", () => {
    input.setCustomValidity(input.files[0]?.size > input.dataset.limit * 1e6 ? input.dataset.tooLarge : "");
    input.reportValidity();
  });
}

// Browsers limit the length of a data: address, but not the size of a blob.
function enableLargeDownload(link) {
  const text = atob(link.getAttribute("href").split(",")[1]);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
}

document.querySelectorAll(".keys").forEach(enableKeys);
document.querySelectorAll("[data-suggest]").forEach(enableSuggestions);
document.querySelectorAll("[data-copy]").forEach(enableCopy);
document.querySelectorAll("[data-limit]").forEach(enableSizeLimit);
document.querySelectorAll("#download, #review").forEach(enableLargeDownload);
for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}
