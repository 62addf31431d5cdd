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
  const stillHere = document.querySelector("[data-still-here]")?.dataset.stillHere;
  let edited = false;
  let lastHeard = Date.now();
  let resending = false;

  const isInDoubt = () => stillHere && Date.now() - lastHeard > 60_000;

  async function isSignedIn() {
    const answer = await fetch(stillHere, { headers: { "X-Requested-With": "fetch" } }).catch(() => null);
    if (answer?.ok) {
      lastHeard = Date.now();
      document.getElementById("failure").hidden = true;
    } else {
      showFailure(answer?.status, answer?.status === 401 && (await answer.text()));
    }
    return answer?.ok;
  }

  const zones = document.querySelector("select[data-own-zone]");
  const ownZone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (zones?.value === "UTC" && [...zones.options].some(({ value }) => value === ownZone)) zones.value = ownZone;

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
    if (isInDoubt()) isSignedIn();
  });

  on("submit", async (event) => {
    const { target: form, submitter } = event;
    const token = form.elements.csrfmiddlewaretoken;
    if (token && csrfToken()) token.value = csrfToken();
    if (event.defaultPrevented || resending) return;
    const question = form.dataset.confirm || (edited && form.dataset.confirmIfEdited);
    if (question && !window.confirm(question)) {
      event.preventDefault();
    } else if (token && form.closest("main") && isInDoubt()) {
      // Sent to an ended session, the form would be lost on the way to the sign-in page.
      event.preventDefault();
      resending = await isSignedIn();
      if (resending) form.requestSubmit(submitter);
      resending = false;
    }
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
