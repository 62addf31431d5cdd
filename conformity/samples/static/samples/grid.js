"use strict";
// The entry grid. The server reads and judges every value; this moves the cursor and keeps a draft in the browser.

(() => {
  const { csrfToken, showFailure } = window.LabCompliance;
  const form = document.getElementById("grid");
  const byId = (id) => document.getElementById(id);
  const rows = [...form.querySelectorAll("[data-row]")];
  const cellsOf = (row) => [...row.querySelectorAll("[data-column]")];
  const isChanged = (row) => cellsOf(row).some((cell) => cell.value.trim() !== cell.dataset.stored);
  const draftKey = `grid ${form.dataset.user} ${location.pathname}${location.search}`;

  function remember() {
    const draft = {};
    for (const row of rows) {
      row.classList.toggle("changed", isChanged(row));
      if (!isChanged(row)) continue;
      const fields = [...cellsOf(row), row.querySelector("[name$=-seen]")];
      draft[row.dataset.row] = Object.fromEntries(fields.map((field) => [field.name, field.value]));
    }
    byId("reason").hidden = !form.querySelector(".changed[data-saved]");
    try {
      if (Object.keys(draft).length) localStorage.setItem(draftKey, JSON.stringify(draft));
      else localStorage.removeItem(draftKey);
      sessionStorage.setItem("saving", draftKey);
    } catch {
      // The browser keeps no drafts; the page still holds what was typed.
    }
  }

  function addHidden(name, value) {
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
  }

  // Gives false if the draft has rows that the server must add first.
  function restore() {
    let draft = {};
    try {
      draft = JSON.parse(localStorage.getItem(draftKey)) ?? {};
    } catch {
      return true;
    }
    let complete = true;
    for (const [key, fields] of Object.entries(draft)) {
      if (!rows.some((row) => row.dataset.row === key)) {
        addHidden("row", key);
        complete = false;
      }
      for (const [name, value] of Object.entries(fields)) {
        if (form.elements[name]) form.elements[name].value = value;
        else {
          addHidden(name, value);
          complete = false;
        }
      }
    }
    byId("restored").hidden = !rows.some(isChanged);
    if (!complete) form.requestSubmit();
    return complete;
  }

  let asking = false;
  let askAgain = false;

  async function judge() {
    askAgain = asking;
    if (asking) return;
    asking = true;
    const body = new URLSearchParams(new FormData(form));
    body.set("preview", "");
    body.delete("csrfmiddlewaretoken");
    try {
      const response = await fetch(form.action, { method: "POST", body, headers: { "X-CSRFToken": csrfToken() } });
      if (response.ok) show(await response.json());
      else showFailure(response.status, response.headers.get("Content-Type")?.startsWith("text/plain") && (await response.text()));
    } catch {
      showFailure(0);
    }
    asking = false;
    if (askAgain) judge();
  }

  function show({ cells, summary }) {
    byId("failure").hidden = true;
    for (const [key, html] of Object.entries(cells)) {
      const cell = byId(`verdict-${key}`);
      if (cell && !cell.contains(document.activeElement)) cell.innerHTML = html;
    }
    byId("summary").innerHTML = summary;
  }

  function move(cell, step) {
    const column = [...form.querySelectorAll(`[data-column=${cell.dataset.column}]`)].filter((each) => each === cell || !each.readOnly);
    const last = byId("reason").hidden ? byId("save") : byId("change-reason");
    const next = column[column.indexOf(cell) + step] ?? (step > 0 ? last : cell);
    next.focus();
    next.select?.();
  }

  form.addEventListener("keydown", (event) => {
    const { key, target } = event;
    // Arrows have their own work in a date or a list.
    const arrows = target.type === "text" && !target.list;
    const step = key === "Enter" ? (event.shiftKey ? -1 : 1) : arrows && { ArrowDown: 1, ArrowUp: -1 }[key];
    if (!step || !target.dataset.column || event.isComposing) return;
    event.preventDefault();
    move(target, step);
  });

  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.code !== "KeyS") return;
    event.preventDefault();
    form.requestSubmit(byId("save"));
  });

  form.addEventListener("paste", (event) => {
    const { target } = event;
    const text = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n$/, "");
    if (!target.dataset.column || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const top = rows.indexOf(target.closest("tr"));
    const left = cellsOf(rows[top]).indexOf(target);
    const pasted = text.split("\n").flatMap((line, down) =>
      line.split("\t").map((value, across) => [rows[top + down] && cellsOf(rows[top + down])[left + across], value.trim()]),
    );
    const fits = pasted.every(([cell, value]) => !value || (cell && !cell.readOnly && cell.type === "text"));
    byId("overflow").hidden = fits;
    if (!fits) return byId("overflow").scrollIntoView({ block: "center" });
    for (const [cell, value] of pasted) if (value) cell.value = value;
    remember();
    judge();
  });

  form.addEventListener("input", remember);
  form.addEventListener("change", ({ target }) => target.closest("[data-row]") && judge());

  byId("discard").addEventListener("click", () => {
    localStorage.removeItem(draftKey);
    location.reload();
  });

  if ("fresh" in form.dataset && !restore()) return;
  remember();
  if (!byId("restored").hidden) judge();
  const results = [...form.querySelectorAll("[data-column=text]:not([readonly])")];
  const first = form.querySelector("tr:has([data-problem]) [data-column=text]") ?? results.find((cell) => !cell.value);
  (first ?? results[0])?.focus();
})();
