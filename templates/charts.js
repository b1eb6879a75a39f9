// Draws each chart as it nears the screen, one at a time so that the page keeps answering.
/* global qcal */
{
  /** Drawn unasked once the page is idle, so that a small report is whole when it is printed. */
  const DRAWN_AHEAD = 24;
  const IDLE_AFTER_MS = 300;

  const GREY = "#8a94a3";
  const axis = {
    gridcolor: `${GREY}2b`,
    linecolor: `${GREY}90`,
    zerolinecolor: `${GREY}b0`,
    zeroline: false,
    showline: true,
    automargin: true,
    exponentformat: "power",
    minexponent: 4,
    hoverformat: ".10~g",
    title: { standoff: 8, font: { size: 12 } },
  };
  const template = {
    layout: {
      font: { family: window.getComputedStyle(document.body).fontFamily, size: 11 },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      margin: { l: 62, r: 12, t: 28, b: 42 },
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom", itemsizing: "trace" },
      modebar: { bgcolor: "rgba(0,0,0,0)", color: GREY, activecolor: "#3b82d6" },
      hovermode: "closest",
      // On a touch screen a drag must scroll the page.
      dragmode: window.matchMedia("(pointer: coarse)").matches ? false : "zoom",
      xaxis: axis,
      yaxis: axis,
    },
  };
  const config = {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [["zoom2d", "pan2d", "resetScale2d", "toImage"]],
    toImageButtonOptions: { format: "svg" },
  };

  async function plot(element) {
    try {
      const [part] = await Promise.all([qcal.partOf(element), qcal.load("plotly.min.js")]);
      const { data, layout, links } = part.charts[element.dataset.chart];
      await window.Plotly.newPlot(element, data, { ...layout, template }, config);
      if (!links) return;
      element.on("plotly_click", ({ points }) => {
        window.location.href = links[points[0].pointIndex];
      });
    } catch (error) {
      qcal.showFailure(element, error);
    }
  }

  const plots = new Map();
  const draw = (element) => {
    if (!plots.has(element)) plots.set(element, plot(element));
    return plots.get(element);
  };
  const isShown = (element) => !element.closest("details:not([open])");
  const shownCharts = () => [...document.querySelectorAll(".chart")].filter(isShown);

  const near = new Set();
  const ahead = [];
  let drawing = false;

  async function drawWaiting() {
    if (drawing) return;
    drawing = true;
    for (;;) {
      const next = [...near, ...ahead].find((element) => !plots.has(element) && isShown(element));
      if (!next) break;
      await draw(next);
      await new Promise((resolve) => window.setTimeout(resolve));
    }
    drawing = false;
  }

  const nearView = new window.IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        if (isIntersecting) near.add(target);
        else near.delete(target);
      }
      drawWaiting();
    },
    { rootMargin: "300px" },
  );

  qcal.watchCharts = (root) => root.querySelectorAll(".chart").forEach((c) => nearView.observe(c));
  qcal.drawAll = () => Promise.all(shownCharts().map(draw));

  // Plotly cannot draw again in time for the paper's width, so its pictures are scaled to it.
  const pictures = () => document.querySelectorAll(".chart .main-svg");
  window.addEventListener("beforeprint", () => {
    for (const svg of pictures()) {
      svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
    }
  });
  window.addEventListener("afterprint", () => {
    for (const svg of pictures()) svg.removeAttribute("viewBox");
  });

  document.addEventListener("toggle", drawWaiting, true);
  window.addEventListener("load", () => {
    qcal.watchCharts(document);
    window.setTimeout(() => {
      ahead.push(...shownCharts().slice(0, DRAWN_AHEAD));
      drawWaiting();
    }, IDLE_AFTER_MS);
  });
}
