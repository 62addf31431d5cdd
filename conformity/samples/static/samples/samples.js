"use strict";

(() => {
  const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("ł", "l");

  document.addEventListener("change", ({ target }) => {
    if (!target.matches("[data-select-all]")) return;
    for (const box of target.form.querySelectorAll("[type=checkbox][name=sample]")) box.checked = target.checked;
  });

  document.addEventListener("input", ({ target }) => {
    if (!target.dataset.narrows) return;
    for (const label of document.getElementById(target.dataset.narrows).children) {
      label.hidden = !label.control.checked && !folded(label.textContent).includes(folded(target.value.trim()));
    }
  });

  // Enter in the search box ticks the only match, rather than sending a half-filled form.
  document.addEventListener("keydown", (event) => {
    const { target } = event;
    if (event.key !== "Enter" || !target.dataset.narrows) return;
    event.preventDefault();
    const left = document.querySelectorAll(`#${target.dataset.narrows} label:not([hidden]) input:not(:checked)`);
    if (left.length === 1) left[0].checked = true;
    target.select();
  });

  // After a save, the grid's draft is on record and must not come back.
  if (location.hash === "#saved") {
    try {
      localStorage.removeItem(sessionStorage.getItem("saving"));
    } catch {
      // The browser keeps no drafts.
    }
    history.replaceState(null, "", location.pathname + location.search);
  }
})();
