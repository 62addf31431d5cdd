"use strict";
// What every page can do. Behaviour is asked for by data attributes, since the policy forbids inline script.

window.LabCompliance = {
  // Read at the moment of sending: signing in again in another tab changes the token.
  csrfToken: () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "",

  showFailure(status, text) {
    const notice = document.getElementById("failure");
    notice.querySelector("span").textContent = text || notice.dataset.fallback;
    notice.querySelector("a").hidden = status !== 401;
    notice.hidden = false;
  },
};

(() => {
  const { csrfToken, showFailure } = window.LabCompliance;
  const on = (type, listener) => document.addEventListener(type, listener);
  let edited = false;

  on("click", ({ target }) => {
    if (target.closest("[data-print]")) window.print();
    if (target.closest("[data-back]")) history.back();
    const menu = target.closest(".menu-button");
    menu?.setAttribute("aria-expanded", menu.getAttribute("aria-expanded") !== "true");
  });

  on("change", ({ target }) => {
    if (target.closest("[data-submit-on-change]")) target.form.requestSubmit();
  });

  on("input", ({ target }) => {
    edited ||= Boolean(target.closest("main"));
  });

  on("submit", (event) => {
    const { dataset, elements } = event.target;
    const question = dataset.confirm || (edited && dataset.confirmIfEdited);
    if (question && !window.confirm(question)) event.preventDefault();
    if (elements.csrfmiddlewaretoken && csrfToken()) elements.csrfmiddlewaretoken.value = csrfToken();
  });

  on("htmx:configRequest", ({ detail }) => {
    detail.headers["X-CSRFToken"] = csrfToken();
    delete detail.parameters.csrfmiddlewaretoken;
  });

  on("htmx:afterRequest", ({ detail: { xhr, successful } }) => {
    if (successful) document.getElementById("failure").hidden = true;
    else if (xhr.status) showFailure(xhr.status, xhr.getResponseHeader("Content-Type")?.startsWith("text/plain") && xhr.responseText);
  });

  on("htmx:sendError", () => showFailure(0));
})();
