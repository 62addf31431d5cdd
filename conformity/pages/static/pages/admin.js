"use strict";
// Select2 draws a box of its own in place of a list, and leaves it without the list's name.
{
  const nameBoxes = () => {
    for (const list of document.querySelectorAll("select.select2-hidden-accessible")) {
      const name = list.getAttribute("aria-label") ?? list.labels[0]?.textContent;
      for (const part of list.nextElementSibling.querySelectorAll("[role=combobox], [role=textbox], [role=searchbox]")) {
        part.setAttribute("aria-label", name);
      }
    }
  };
  new MutationObserver(nameBoxes).observe(document.body, { childList: true, subtree: true });
  nameBoxes();
}
