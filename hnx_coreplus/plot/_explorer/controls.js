// What the reader has chosen, and the page that follows from it.

const MOST_LISTED = data.drawing ? Infinity : 100;
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

// `round` counts the rounds of the peeling that are shown, and is null for the finished core.
const state = { k: Math.min(2, data.highest) || 1, stop: stops.findIndex((stop) => stop.value >= 0.5), round: null, node: null };

function choose({ k = state.k, stop = state.stop }) {
  state.k = clamp(k, 1, data.highest + 1);
  state.stop = clamp(stop, 0, stops.length - 1);
  state.round = null;
  render();
}

function render() {
  const [k, stop] = [state.k, stops[state.stop]];
  byId("k").value = byId("k-number").value = k;
  byId("t").value = state.stop;
  byId("t").setAttribute("aria-valuetext", stop.text);
  byId("t-text").textContent = stop.below === 1 ? stop.text : `${stop.text} (${stop.value.toFixed(2)})`;
  let summary = `The (${k}, ${stop.text})-hypercore has ${count(coreSize(k, stop))} of ${plural(data.shape[0], "node")}`;
  if (data.drawing) {
    const rounds = peel(k, stop);
    const alive = rounds.reduce((left, round) => left - round.edges.size, data.drawing.edges.length);
    summary += ` and ${count(alive)} of ${plural(data.shape[1], "edge")}`;
    renderPeeling(rounds, stop);
  }
  byId("summary").textContent = `${summary}.`;
  renderMembers(k, stop);
  drawLandscapeAxes(k, stop);
  renderSearch(k, stop);
}

function renderPeeling(rounds, stop) {
  if (state.round > rounds.length) state.round = null;
  const shown = rounds.slice(0, state.round ?? rounds.length);
  drawHypergraph(shown, state.round !== null, state.node);
  byId("back").setAttribute("aria-disabled", state.round === 0);
  byId("next").setAttribute("aria-disabled", state.round === null);
  const round = state.round ? shown.at(-1) : null;
  if (!round) {
    const text = state.round === 0 ? "Nothing has left yet." : `This is the core, after ${plural(rounds.length, "round")}.`;
    return byId("round").replaceChildren(html("p", {}, text));
  }
  const edges = data.drawing.edges;
  const lines = [
    ...[...round.nodes].map(([node, degree]) => `node ${data.nodes[node].name} leaves: degree ${degree}, needs ${state.k}`),
    ...[...round.edges].map(([edge, size]) => `edge ${edges[edge].name} leaves: size ${size}, needs ${need(edges[edge], stop)}`),
  ];
  const list = html("ul", { tabindex: 0 }, ...lines.map((line) => html("li", {}, line)));
  byId("round").replaceChildren(html("p", {}, `Round ${round.number}`), list);
}

function renderMembers(k, stop) {
  const values = data.nodes.map((_, node) => hypercoreness(node, stop));
  const members = [...values.keys()].filter((node) => values[node] >= k).sort((a, b) => values[b] - values[a]);
  const listed = members.slice(0, MOST_LISTED);
  const rest = coreSize(k, stop) - listed.length;
  listNodes("members", listed);
  byId("more").textContent = rest ? `The highest come first; ${count(rest)} more are not listed.` : listed.length ? "" : "None.";
}

function renderSearch(k, stop) {
  const wanted = byId("search").value.trim().toLowerCase();
  const matches = wanted ? matching(wanted) : [];
  listNodes("matches", matches.length > 1 ? matches.slice(0, 12) : []);
  let text = "";
  if (state.node !== null) {
    const value = hypercoreness(state.node, stop);
    const place = value >= k ? "inside" : "outside";
    text = `${data.nodes[state.node].name} has hypercoreness ${count(value)} at t = ${stop.text}, so it is ${place} this core.`;
  } else if (wanted) {
    const isAll = data.nodes.length === data.shape[0];
    text = isAll ? "No node has such a name." : `None of the ${count(data.nodes.length)} top nodes that this page holds has such a name.`;
  }
  byId("found").textContent = text;
  drawProfile(state.node, k, stop);
}

// The nodes whose names hold the text, the shortest names first.
function matching(wanted) {
  const nodes = [...data.nodes.keys()].filter((node) => data.nodes[node].name.toLowerCase().includes(wanted));
  return nodes.sort((a, b) => data.nodes[a].name.length - data.nodes[b].name.length);
}

function listNodes(id, nodes) {
  const focused = byId(id).contains(document.activeElement) && document.activeElement.dataset.node;
  const button = (node) => html("button", { type: "button", "data-node": node, "aria-pressed": node === state.node }, data.nodes[node].name);
  byId(id).replaceChildren(...nodes.map((node) => html("li", {}, button(node))));
  if (focused) byId(id).querySelector(`[data-node="${focused}"]`)?.focus();
}

function point(event) {
  if (!event.buttons) return;
  const box = byId("landscape").getBoundingClientRect();
  const scale = LANDSCAPE.width / box.width;
  choose(choiceAt((event.clientX - box.left) * scale, (event.clientY - box.top) * scale));
}

function press(event) {
  const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
  if (!move) return;
  event.preventDefault();
  choose({ k: state.k + move[0], stop: state.stop + move[1] });
}

function update(changes) {
  Object.assign(state, changes);
  render();
}

const on = (id, type, listener) => byId(id).addEventListener(type, listener);
on("k", "input", ({ target }) => choose({ k: target.valueAsNumber }));
on("k-number", "change", ({ target }) => choose({ k: Math.round(target.valueAsNumber) || state.k }));
on("t", "input", ({ target }) => choose({ stop: target.valueAsNumber }));
on("landscape", "pointerdown", point);
on("landscape", "pointermove", point);
on("landscape", "keydown", press);
on("start", "click", () => update({ round: 0 }));
on("next", "click", () => update({ round: state.round === null ? null : state.round + 1 }));
on("back", "click", () => update({ round: state.round === null ? peel(state.k, stops[state.stop]).length : Math.max(state.round - 1, 0) }));
on("search", "input", ({ target }) => {
  const wanted = target.value.trim().toLowerCase();
  update({ node: wanted ? (matching(wanted)[0] ?? null) : null });
});
document.addEventListener("click", ({ target }) => target.dataset.node && update({ node: Number(target.dataset.node) }));

byId("k").max = byId("k-number").max = data.highest + 1;
byId("t").max = stops.length - 1;
byId("small").hidden = !data.drawing;
if (data.drawing) byId("drawing").setAttribute("viewBox", data.drawing.box.join(" "));
paintLandscape();
render();
