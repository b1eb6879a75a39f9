// Links into parts that have not loaded, the top bar's buttons, and the live page's reloading.
/* global qcal */
{
  const POLL_MS = 1000;
  const root = document.documentElement;
  const all = (selector) => [...document.querySelectorAll(selector)];

  /** The anchor `a3-17` is inside the section `a3`. */
  async function reveal() {
    const anchor = window.location.hash.slice(1);
    const section = document.getElementById(anchor.split("-")[0]);
    if (!section || document.getElementById(anchor)) return;
    await Promise.all([...section.querySelectorAll(".deferred")].map(qcal.fill));
    // Going there again scrolls, moves the keyboard's focus and sets :target.
    if (document.getElementById(anchor)) window.location.replace(`#${anchor}`);
  }
  window.addEventListener("hashchange", reveal);

  document.getElementById("theme").addEventListener("click", () => {
    const prefersDark = window.matchMedia("(prefers-color-scheme: dark)").matches;
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : prefersDark;
    root.dataset.theme = isDark ? "light" : "dark";
  });

  document.getElementById("print").addEventListener("click", async ({ target }) => {
    target.textContent = "Drawing…";
    await Promise.all(all(".deferred").map(qcal.fill));
    await qcal.drawAll();
    target.textContent = "Print";
    window.print();
  });

  // The window's name outlasts a reload, also where a page from disk is given no storage.
  const SAVED = "qcal:";
  const keyOf = (details) =>
    `${details.closest("[id]").id} ${details.firstElementChild.textContent}`;

  function reloadInPlace() {
    const above = all("main [id]").findLast((element) => {
      const { top, height } = element.getBoundingClientRect();
      return height > 0 && top <= 0;
    });
    const place = {
      anchor: above?.id ?? "top",
      top: (above ?? document.getElementById("top")).getBoundingClientRect().top,
      open: all("details[open]").map(keyOf),
      choices: all("select").map((select) => select.value),
      theme: root.dataset.theme,
    };
    window.name = SAVED + JSON.stringify(place);
    window.history.scrollRestoration = "manual";
    window.history.replaceState(null, "", window.location.href.split("#")[0]);
    window.location.reload();
  }

  async function restore({ anchor, top, open, choices, theme }) {
    window.name = "";
    if (theme) root.dataset.theme = theme;
    all("select").forEach((select, index) => {
      select.value = choices[index] ?? select.value;
      select.dispatchEvent(new window.Event("change"));
    });
    const section = document.getElementById(anchor.split("-")[0]);
    if (anchor !== "top")
      await Promise.all([...(section?.querySelectorAll(".deferred") ?? [])].map(qcal.fill));
    for (const details of all("details")) details.open = open.includes(keyOf(details));
    const element = document.getElementById(anchor);
    if (element) window.scrollBy(0, element.getBoundingClientRect().top - top);
    window.history.scrollRestoration = "auto";
  }

  if (window.name.startsWith(SAVED)) restore(JSON.parse(window.name.slice(SAVED.length)));
  else reveal();

  if (root.dataset.version !== "final") {
    qcal.written = (version) => version !== root.dataset.version && reloadInPlace();
    // A poll that meets the file half written is followed by another.
    const poll = () => qcal.addScript(`version.js?${Date.now()}`).catch(() => {});
    window.setInterval(poll, POLL_MS);
  }
}
