// Loads the files beside the page, each when it is first needed.
/* global qcal */
{
  const loads = new Map();
  const received = new Map();

  qcal.addScript = (name) =>
    new Promise((resolve, reject) => {
      const script = document.createElement("script");
      script.src = `${document.documentElement.dataset.files}/${name}`;
      script.onload = script.onerror = ({ type }) => {
        script.remove();
        if (type === "load") resolve();
        else reject(new Error(`${decodeURIComponent(script.getAttribute("src"))} is missing`));
      };
      document.head.append(script);
    });

  qcal.load = (name) => {
    if (!loads.has(name)) loads.set(name, qcal.addScript(name));
    return loads.get(name);
  };

  qcal.receive = (name, part) => received.set(name, part);

  qcal.partOf = async (element) => {
    const name = element.closest("[data-part]").dataset.part;
    await qcal.load(name);
    return received.get(name);
  };

  qcal.showFailure = (element, error) => {
    element.classList.add("missing");
    element.textContent = `Cannot show this: ${error.message}. Run "qcal report" again.`;
  };

  /** Puts a deferred part's text in its place. */
  qcal.fill = async (element) => {
    try {
      const { html } = await qcal.partOf(element);
      if (!element.classList.contains("deferred")) return;
      element.innerHTML = html;
      qcal.watchCharts(element);
    } catch (error) {
      qcal.showFailure(element, error);
    }
    element.classList.remove("deferred");
    element.removeAttribute("style");
  };

  const nearView = new window.IntersectionObserver(
    (entries) => entries.forEach((entry) => entry.isIntersecting && qcal.fill(entry.target)),
    { rootMargin: "400px" },
  );
  document.querySelectorAll(".deferred").forEach((element) => nearView.observe(element));
}
