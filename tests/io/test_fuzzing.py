"""Any bytes give a hypergraph or a ReadError. HNX_COREPLUS_EXAMPLES sets how long to look."""

import gzip
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hnx_coreplus as cp

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TOKENS = [
    "edge",
    "node",
    "weight",
    "paper",
    "source",
    "sep=",
    "1",
    "2",
    "10",
    "11",
    "0",
    "007",
    "9" * 20,
    "-1",
    "x",
    "é",
    "²",
    *" \t,;\n\n\n\r\"'#%[]{}|^\\\x0b\x85\xa0\ufeff",
]
FIELDS = [
    "incidences",
    "nodes",
    "edges",
    "edge",
    "node",
    "weight",
    "attrs",
    "direction",
    "metadata",
    "network-type",
    "edge-dict",
    "node-data",
    "edge-data",
    "hypergraph-data",
    "type",
    "idx",
    "interaction",
    "hypergraph_type",
    "hypergraph_metadata",
    "name",
    "head",
    "DirectedHypergraph",
]
SOUND = [
    {
        "incidences": [
            {"edge": 1, "node": "a", "weight": 2, "direction": "head", "attrs": {"k": 1}}
        ]
        * 2,
        "nodes": [{"node": "a"}],
        "metadata": {},
    },
    {
        "hypergraph-data": {},
        "node-data": {"1": {}},
        "edge-data": {"e": {}},
        "edge-dict": {"e": ["1"]},
    },
    [
        {"hypergraph_type": "DirectedHypergraph"},
        {"type": "node", "idx": 1, "metadata": {}},
        {"type": "edge", "interaction": [[1], [2]], "weight": 1},
    ],
]

token_soup = st.lists(st.sampled_from(TOKENS), max_size=30).map(
    lambda tokens: "".join(tokens).encode()
)
json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(FIELDS),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(FIELDS), inner, max_size=4)
    ),
    max_leaves=10,
)


@st.composite
def damaged_json(draw, value=None):
    value = draw(st.sampled_from(SOUND)) if value is None else value
    if not isinstance(value, (dict, list)) or not value or draw(st.integers(0, 4)) == 4:
        return draw(json_values)
    copy = value.copy()
    key = draw(st.sampled_from(list(value) if isinstance(value, dict) else range(len(value))))
    copy[key] = draw(damaged_json(value[key]))
    return copy


@st.composite
def damaged_gzip(draw):
    packed = gzip.compress(draw(token_soup), mtime=0)
    place = draw(st.integers(0, len(packed)))
    return packed[:place] + draw(st.binary(max_size=2)) + packed[place + draw(st.integers(0, 2)) :]


def check(source, **options):
    try:
        F = cp.read_hypergraph(source, **options)
    except cp.ReadError as error:
        outcome = error.path
    else:
        outcome = list(cp.t_hypercoreness(F)) == list(F.nodes)
    assert outcome


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"format": "edgelist"},
        {"format": "incidence"},
        {"format": "hmetis"},
        {"header": True},
        {"edge_column": "x", "node_column": 2},
        {"delimiter": "^"},
    ],
    ids=str,
)
@given(token_soup | st.binary() | damaged_gzip())
def test_any_text(options, data):
    check(io.BytesIO(data), **options)


@pytest.mark.parametrize("format", [None, "hif", "xgi", "hypergraphx", "json"])
@given(json_values | damaged_json())
def test_any_json(format, value):
    check(io.StringIO(json.dumps(value)), format=format)


@given(st.lists(token_soup | st.just(b"1\n1\n"), min_size=4, max_size=4))
def test_any_benson_folder(tmp_path, contents):
    for role, content in zip(
        ("nverts", "simplices", "node-labels", "times"), contents, strict=True
    ):
        (tmp_path / f"d-{role}.txt").write_bytes(content)
    check(tmp_path)
