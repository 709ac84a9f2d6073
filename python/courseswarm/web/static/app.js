// Small comforts. Every page is rendered by the server, which has escaped all that is parsed here.
"use strict";
const all = (selector) => document.querySelectorAll(selector);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

// A second click would be refused as out of date, and hide the answer to the first.
for (const form of all("form[method=post]")) {
  form.addEventListener("submit", (event) => {
    if (document.body.classList.contains("sending")) event.preventDefault();
    document.body.classList.add("sending");
    pause(10_000).then(() => document.body.classList.remove("sending")); // it may have been called off
  });
}
addEventListener("pageshow", () => document.body.classList.remove("sending"));

for (const form of all("form[data-unsaved]")) {
  let isEdited = false;
  form.addEventListener("input", () => (isEdited = true));
  form.addEventListener("submit", () => (isEdited = false));
  addEventListener("beforeunload", (event) => {
    if (!isEdited) return;
    event.preventDefault();
    document.body.classList.remove("sending");
  });
}

for (const form of all("form.drop")) {
  const [input, status] = [form.querySelector("[type=file]"), form.querySelector(".drop-status")];
  function send() {
    const bytes = [...input.files].reduce((sum, file) => sum + file.size + 1024, 0);
    const fits = bytes <= form.dataset.mostBytes;
    status.classList.toggle("fault", !fits);
    status.textContent = fits ? "Reading…" : `That is more than ${form.dataset.mostBytes / 2 ** 20} MiB, the limit.`;
    if (fits) form.requestSubmit();
  }
  input.addEventListener("change", () => input.files.length && send());
  // Anywhere on the page, or the browser would leave it to open the file.
  for (const kind of ["dragover", "dragleave", "drop"]) {
    addEventListener(kind, (event) => {
      event.preventDefault();
      form.classList.toggle("over", kind === "dragover");
      if (kind !== "drop" || !event.dataTransfer.files.length) return;
      input.files = event.dataTransfer.files;
      send();
    });
  }
}

for (const list of all("[data-rows]")) {
  const [template, add] = [list.querySelector("template"), list.querySelector("[data-add]")];
  add.addEventListener("click", () => {
    template.before(template.content.cloneNode(true));
    template.previousElementSibling.querySelector("input").focus();
  });
  list.addEventListener("click", ({ target }) => {
    if (!target.matches("[data-remove]")) return;
    target.closest(".row").remove();
    add.focus();
  });
}

for (const select of all("[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some(({ value }) => value === zone)) select.value = zone;
}

for (const select of all(".columns select")) {
  select.addEventListener("change", () => select.classList.toggle("unset", !select.value));
}

for (const form of all("form[data-results]")) {
  let latest = 0;
  async function search(event) {
    event.preventDefault();
    const [own, address] = [++latest, `?${new URLSearchParams(new FormData(form))}`];
    await pause(event.type === "submit" ? 0 : 120);
    if (own !== latest) return;
    const results = (await fetch(address).then(parsed, () => null))?.getElementById("results");
    if (own !== latest) return;
    if (!results) return location.assign(address);
    document.getElementById("results").replaceWith(results);
    document.getElementById("results-status").textContent = results.querySelector("[data-count]").textContent;
    history.replaceState(null, "", address);
  }
  form.addEventListener("input", search);
  form.addEventListener("submit", search);
}

all("[data-progress]").forEach(async (panel) => {
  for (;;) {
    await pause(400);
    const response = await fetch(panel.dataset.progress).catch(() => null);
    document.getElementById("lost").hidden = Boolean(response?.ok);
    if (response?.status === 204) return location.reload();
    if (response?.status !== 200) continue;
    const news = (await parsed(response)).body;
    // A bar that is replaced starts to move afresh, so then only the words are.
    const isBare = [panel, news].every((side) => side.querySelector("progress"));
    if (isBare) panel.firstElementChild.replaceWith(news.firstElementChild);
    else panel.replaceChildren(...news.childNodes);
  }
});

if (all("[data-reload]").length) pause(300).then(() => location.reload());

for (const select of all("[data-since] select")) {
  function pick() {
    for (const link of all("[data-download]")) link.search = `since=${select.value}`;
  }
  select.addEventListener("change", pick);
  addEventListener("pageshow", pick); // the browser may have put an earlier choice back
}

for (const link of all("[data-download]")) {
  link.addEventListener("click", () => {
    document.getElementById("download-status").textContent = "The download starts when the file is ready. For a large cohort, that takes a while.";
  });
}
