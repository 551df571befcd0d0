// The cores, from the data that the page holds.

const data = JSON.parse(document.getElementById("data").textContent);

// The values of t: 0, which has the cores of the lowest threshold, and then the thresholds.
const stops = [[0, 1], ...data.stops].map(([above, below], place) => ({
  above,
  below,
  value: above / below,
  text: below === 1 ? `${above}` : `${above}/${below}`,
  row: Math.max(place - 1, 0),
}));

// A step function is a flat list of places, each followed by the value from there on.
function valueAt(changes, place) {
  let value = 0;
  for (let i = 0; i < changes.length && changes[i] <= place; i += 2) value = changes[i + 1];
  return value;
}

const coreSize = (k, stop) => (k > data.highest ? 0 : valueAt(data.sizes[stop.row], k - 1));
const hypercoreness = (node, stop) => valueAt(data.nodes[node].profile, stop.row);
const need = (edge, stop) => Math.max(Math.ceil((edge.members.length * stop.above) / stop.below), 2);

// The rounds of a drawn hypergraph's peeling. Edges under two members leave in round 0.
function peel(k, stop) {
  const edges = data.drawing.edges;
  const nodesLeft = new Set(data.nodes.keys());
  const edgesLeft = new Set(edges.keys());
  const rounds = [];
  for (let number = 0; ; number++) {
    const round = { number, nodes: new Map(), edges: new Map() };
    const degrees = data.nodes.map(() => 0);
    for (const edge of edgesLeft) for (const node of edges[edge].members) degrees[node]++;
    for (const node of number ? nodesLeft : []) {
      if (degrees[node] >= k) continue;
      round.nodes.set(node, degrees[node]);
      nodesLeft.delete(node);
    }
    for (const edge of edgesLeft) {
      const size = edges[edge].members.filter((node) => nodesLeft.has(node)).length;
      if (size >= need(edges[edge], stop)) continue;
      round.edges.set(edge, size);
      edgesLeft.delete(edge);
    }
    if (round.nodes.size || round.edges.size) rounds.push(round);
    else if (number) return rounds;
  }
}
