// Comforts. Every page works without them.

// Tells the portal that a seat's link has left the page, so that nobody else is given it.
async function tellThatSent(element) {
  const { tell, token } = element.dataset;
  if (!tell) return;
  const body = new URLSearchParams({ csrf_token: token });
  const answer = await fetch(tell, { method: "POST", body, keepalive: true }).catch(() => {});
  if (answer?.status === 409) location.reload(); // The page was stale, and the new one says so.
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const link = button.previousElementSibling;
  const label = button.textContent;
  button.hidden = false;
  link.addEventListener("click", () => link.select());
  for (const name of ["copy", "dragstart"]) link.addEventListener(name, () => tellThatSent(link.parentElement));
  button.addEventListener("click", async () => {
    tellThatSent(link.parentElement);
    link.select();
    try {
      // An IBAN is shown in groups, but a bank's field may be too short for its spaces.
      await navigator.clipboard.writeText(link.value.replaceAll(" ", ""));
    } catch {
      // There is no clipboard API without HTTPS. If this fails too, the link stays selected.
      if (!document.execCommand("copy")) return;
    }
    button.textContent = button.dataset.copy;
    setTimeout(() => (button.textContent = label), 2500);
  });
}

for (const button of document.querySelectorAll("[data-share]")) {
  button.hidden = !navigator.share;
  const message = { text: button.dataset.text, url: button.dataset.share };
  button.addEventListener("click", () => {
    tellThatSent(button); // First, since a phone may put this page to sleep behind the other app.
    // The promise is rejected when the person closes the sheet, which is no error.
    navigator.share(message).catch(() => {});
  });
}

for (const all of document.querySelectorAll("[data-tick-all]")) {
  all.hidden = false;
  all.addEventListener("change", () => {
    for (const box of all.closest("table").querySelectorAll("[name=seat]")) box.checked = all.checked;
  });
}

// Enter on a tick box leads to the actions, which spares tabbing past every row.
for (const button of document.querySelectorAll("[data-on-enter]")) {
  button.form.querySelector(".for-keyboards").hidden = false;
  button.form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target.type !== "checkbox") return;
    event.preventDefault();
    button.click();
  });
}

for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => print());
}

for (const select of document.querySelectorAll("[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone ?? select.value;
  if (![...select.options].some((option) => option.value === zone)) select.add(new Option(zone));
  select.value = zone;
}

// A link that should take one click leads to a form, since mail scanners open links too.
const isFreshVisit = performance.getEntriesByType("navigation")[0]?.type === "navigate";
if (isFreshVisit) document.querySelector("form[data-posts-itself]")?.submit();

// The server does nothing twice, but a second request would drop the first one's sign-in.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if ((event.submitter?.formMethod || form.method) !== "post") return;
  if (event.timeStamp - form.submittedAt < 2000) event.preventDefault();
  else form.submittedAt = event.timeStamp;
});

// A live form asks the server for its own preview, so that prices are worked out in one place.
// A part marked data-follows is replaced always, or, if the mark has a value, when that changes.
// An error goes once its field is edited, or a field whose `data-mends` names it. Saving checks again.
document.addEventListener("input", ({ target }) => {
  for (const input of [target, document.getElementById(target.dataset.mends)].filter(Boolean)) {
    const field = input.closest(".field");
    field?.querySelectorAll(".notes .error").forEach((error) => error.remove());
    field?.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  }
  target.closest("form[data-live]")?.querySelectorAll(".notice.bad[role=alert]").forEach((error) => {
    if (!error.closest("[data-follows]")) error.remove();
  });
});

for (const form of document.querySelectorAll("form[data-live]")) {
  let timer;
  let pending;
  // Back to a form that came with an error then loads it afresh, and does not ask to send it again.
  history.replaceState(null, "", location.href);

  async function refresh() {
    pending?.abort();
    pending = new AbortController();
    const body = new URLSearchParams(new FormData(form));
    body.set("preview", "");
    let fresh;
    try {
      const answer = await fetch(location.href, { method: "POST", body, signal: pending.signal });
      fresh = new DOMParser().parseFromString(await answer.text(), "text/html");
    } catch {
      return; // Overtaken by newer typing, or offline. Saving checks everything again.
    }
    for (const part of form.querySelectorAll("[data-follows], [data-follows] .notes")) {
      const next = fresh.getElementById(part.id);
      if (!next || (part.dataset.follows && part.dataset.follows === next.dataset.follows)) continue;
      part.replaceChildren(...next.cloneNode(true).childNodes);
      if ("follows" in next.dataset) part.dataset.follows = next.dataset.follows;
      // A group of radio buttons has notes, but no one input that they belong to.
      const input = document.getElementById(part.id.replace(/-notes$/, ""));
      if (input && input !== part) input.ariaInvalid = part.querySelector(".error") ? "true" : null;
    }
  }

  form.addEventListener("input", (event) => {
    clearTimeout(timer);
    timer = setTimeout(refresh, event.target.matches("select, [type=checkbox], [type=radio]") ? 0 : 250);
  });
  // People choose and type before this script has arrived, and Back fills in what they had.
  const isChanged = (input) => input.options
    ? input.selectedIndex !== Math.max([...input.options].findIndex((option) => option.defaultSelected), 0)
    : input.checked !== input.defaultChecked || input.value !== input.defaultValue;
  const catchUp = () => [...form.querySelectorAll("input[name], select")].some(isChanged) && refresh();
  catchUp();
  window.addEventListener("pageshow", () => setTimeout(catchUp));
}
