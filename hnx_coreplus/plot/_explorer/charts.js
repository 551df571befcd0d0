// The landscape of core sizes, and one node's hypercoreness against t.

const LANDSCAPE = { width: 400, height: 260, left: 40, right: 335, top: 10, bottom: 220 };
const PROFILE = { left: 52, right: 385, top: 12, bottom: 130 };
const TICKS_OF_T = [0, 0.25, 0.5, 0.75, 1];

// k runs on a log scale, on which each whole number has a cell around it.
const LOG_LOW = Math.log(0.7);
const LOG_SPAN = Math.log(data.highest + 1.5) - LOG_LOW;
const between = (from, to, share) => from + (to - from) * share;
const xOfK = (k) => between(LANDSCAPE.left, LANDSCAPE.right, (Math.log(Math.max(k, 0.7)) - LOG_LOW) / LOG_SPAN);
const yOfT = (t) => between(LANDSCAPE.bottom, LANDSCAPE.top, t);

function choiceAt(x, y) {
  const { left, right, top, bottom } = LANDSCAPE;
  const t = Math.min((bottom - y) / (bottom - top), 1);
  const k = Math.round(Math.exp(LOG_LOW + (LOG_SPAN * (x - left)) / (right - left)));
  return { k, stop: stops.findIndex((stop) => stop.value >= t) };
}

function paintLandscape() {
  const { width, height, right, top, bottom } = LANDSCAPE;
  const sharpness = 3;
  const canvas = Object.assign(byId("cells"), { width: width * sharpness, height: height * sharpness });
  const pen = canvas.getContext("2d");
  const fill = (share, x0, y0, x1, y1) => {
    pen.fillStyle = `rgb(${data.shades[Math.round(share * (data.shades.length - 1))]})`;
    const [a, b, c, d] = [x0, y0, x1, y1].map((value) => Math.round(value * sharpness));
    pen.fillRect(a, b, c - a, d - b);
  };
  const largest = Math.log(Math.max(coreSize(1, stops[0]), 3) / 2);
  data.sizes.forEach((changes, row) => {
    for (let i = 0; i < changes.length && changes[i + 1]; i += 2) {
      const [first, last] = [changes[i] + 1, changes[i + 2] ?? data.highest];
      const share = Math.log(changes[i + 1] / 2) / largest;
      fill(share, xOfK(first - 0.5), yOfT(stops[row + 1].value), xOfK(last + 0.5), yOfT(stops[row].value));
    }
  });
  const y = (step) => between(bottom - 20, top + 36, step / data.shades.length);
  data.shades.forEach((_, step) => fill(step / (data.shades.length - 1), right + 26, y(step + 1), right + 38, y(step)));
}

function drawLandscapeAxes(k, stop) {
  const { left, right, top, bottom } = LANDSCAPE;
  const factors = data.highest < 150 ? [1, 2, 5] : [1];
  const ticks = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((power) => factors.map((factor) => factor * 10 ** power));
  byId("landscape-axes").replaceChildren(
    svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
    ...ticks.filter((tick) => tick <= data.highest + 1).map((tick) => svg("text", { x: xOfK(tick), y: bottom + 12 }, count(tick))),
    ...TICKS_OF_T.map((t) => svg("text", { class: "right", x: left - 4, y: yOfT(t) }, `${t}`)),
    svg("text", { x: (left + right) / 2, y: bottom + 30 }, "k, the degree that a node needs"),
    svg("text", { x: 6, y: yOfT(0.625) }, "t"),
    svg("text", { x: right + 32, y: top + 8 }, "nodes"),
    svg("text", { x: right + 32, y: top + 26 }, count(Math.max(coreSize(1, stops[0]), 3))),
    svg("text", { x: right + 32, y: bottom - 10 }, "2"),
    svg("circle", { class: "marker", cx: xOfK(k), cy: yOfT(stop.value), r: 6 }),
  );
}

function drawProfile(node, k, stop) {
  byId("profile").style.display = node === null ? "none" : "";
  if (node === null) return;
  const { left, right, top, bottom } = PROFILE;
  const highest = Math.max(hypercoreness(node, stops[0]), 1);
  const x = (t) => between(left, right, t);
  const y = (value) => between(bottom, top, value / highest);
  const steps = stops.slice(1).flatMap((own, place) => {
    const height = y(hypercoreness(node, own));
    return [[x(stops[place].value), height], [x(own.value), height]];
  });
  const guide = [
    svg("path", { class: "guide", d: `M${left} ${y(k)}H${right}` }),
    svg("text", { class: "left", x: right + 4, y: y(k) }, "k"),
  ];
  byId("profile").replaceChildren(
    svg("path", { class: "axis", d: `M${left} ${top}V${bottom}H${right}` }),
    ...TICKS_OF_T.map((t) => svg("text", { x: x(t), y: bottom + 12 }, `${t}`)),
    ...[0, highest].map((value) => svg("text", { class: "right", x: left - 8, y: y(value) }, count(value))),
    svg("text", { x: x(0.5), y: bottom + 30 }, "t, the share of members that an edge needs"),
    ...(k <= highest ? guide : []),
    svg("path", { class: "curve", d: pathOf(steps) }),
    svg("circle", { class: "marker", cx: x(stop.value), cy: y(hypercoreness(node, stop)), r: 6 }),
  );
}
