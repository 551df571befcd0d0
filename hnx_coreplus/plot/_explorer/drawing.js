// A small hypergraph, after some rounds of its peeling.

// The last of the rounds is shown as under way if `isUnderWay`, and as over otherwise.
function drawHypergraph(rounds, isUnderWay, chosen) {
  const { places, names, edges, radius, colors } = data.drawing;
  const stateOf = (kind, item) => {
    const place = rounds.findIndex((round) => round[kind].has(item));
    return place < 0 ? "stays" : isUnderWay && place === rounds.length - 1 ? "leaving" : "gone";
  };
  const states = places.map((_, node) => stateOf("nodes", node));
  const isCrowded = colors.length === 1;
  const bands = new Map();
  edges.forEach((edge, id) => {
    const state = stateOf("edges", id);
    const members = edge.members.filter((node) => state === "gone" || states[node] !== "gone");
    const color = state === "leaving" ? "#d55e00" : colors[isUnderWay ? 0 : id % colors.length];
    // In a crowd, equal edges are drawn once and singletons not at all.
    const isOwn = !isCrowded || edge.isNamed;
    if (members.length > (isOwn ? 0 : 1)) bands.set(isOwn ? id : `${state} ${members}`, { edge, state, members, color });
  });
  const drawn = withRims([...bands.values()], places, radius);
  const taken = [...places, ...names.filter(Boolean).map(([, x, y]) => [x, y])];
  const edgeName = ({ edge, state, rim, color }) => {
    const [x, y] = loneliest(rim, taken, drawn);
    taken.push([x, y]);
    return svg("text", { class: `edge-name ${state}`, x, y, color }, edge.name.slice(0, 30));
  };
  const dot = ([cx, cy], node) => {
    const attributes = { class: states[node] + (node === chosen ? " chosen" : ""), cx, cy, r: radius, "data-node": node };
    return svg("circle", attributes, svg("title", {}, data.nodes[node].name));
  };
  const depth = { gone: 0, stays: 1, leaving: 2 };
  byId("drawing").classList.toggle("crowded", isCrowded);
  byId("drawing").replaceChildren(
    ...drawn
      .sort((a, b) => depth[a.state] - depth[b.state] || b.members.length - a.members.length)
      .map(({ edge, state, rim, color }) => svg("path", { class: state, color, d: `${pathOf(rim)}Z` }, svg("title", {}, edge.name))),
    ...places.map(dot),
    ...drawn.filter(({ edge }) => edge.isNamed).map(edgeName),
    ...names.flatMap((name, node) => (name ? svg("text", { class: states[node], x: name[1], y: name[2] }, name[0]) : [])),
  );
}

// Around a node, the outlines of the smaller edges lie inside.
function withRims(bands, places, radius) {
  const totals = places.map(() => 0);
  const levels = [...totals];
  for (const { members } of bands) for (const node of members) totals[node]++;
  const gap = radius * Math.min(0.6, 3 / Math.max(...totals));
  return bands
    .sort((a, b) => a.members.length - b.members.length)
    .map((band) => {
      const points = band.members.flatMap((node) => circlePoints(places[node], 1.3 * radius + gap * ++levels[node]));
      return { ...band, rim: convexHull(points) };
    });
}

// The middle of the side of an outline that is furthest from nodes, names and other outlines.
function loneliest(rim, taken, bands) {
  const middles = (own) => own.map((a, i) => a.map((value, axis) => (value + own.at(i - 1)[axis]) / 2));
  const others = bands.length > 20 ? [] : bands.flatMap((band) => (band.rim === rim ? [] : middles(band.rim)));
  const room = ([x, y], points) => Math.min(...points.map(([a, b]) => Math.hypot((a - x) / 2, b - y)));
  const rated = middles(rim).map((point) => [Math.min(room(point, taken), 3 * room(point, others)), point]);
  return rated.reduce((best, own) => (own[0] > best[0] ? own : best))[1];
}
