import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hnx_coreplus as cp
from hnx_coreplus._kernels.numbering import number_members, number_objects
from hnx_coreplus._kernels.scanning import outline_json

labels = st.one_of(
    st.integers(-3, 3),
    st.integers(),
    st.text("ab\0é", max_size=2),
    st.sampled_from([1.0, True, (1, 2), (1.0, 2), -1, -2, 2**61 - 1, 2**64]),
)


@given(st.lists(st.lists(labels | st.integers(0, 3), max_size=5), max_size=40))
def test_labels_are_told_apart_as_by_a_dict(edges):
    F = cp.freeze(edges)
    assert repr(F.nodes) == repr(tuple(dict.fromkeys(node for edge in edges for node in edge)))
    assert list(F.incidence_dict.values()) == [list(dict.fromkeys(edge)) for edge in edges]


def test_a_growing_table_on_a_strided_array():
    words = np.array([f"w{i * i % 5003}" for i in range(20_000)], object)[::-2]
    words.flags.writeable = False
    ids, distinct, kinds = number_objects(words)
    assert (distinct, kinds) == (list(dict.fromkeys(words)), {str})
    assert [distinct[i] for i in ids] == words.tolist()


@pytest.mark.parametrize("change", [list.clear, lambda edge: edge.extend(range(500))])
def test_a_label_that_changes_its_edge_is_an_error(change):
    class Meddler:
        def __hash__(self):
            change(edge)
            return 0

    edge = [Meddler(), *(f"w{i}" for i in range(1000))]
    with pytest.raises(RuntimeError, match="changed its size"):
        cp.freeze([edge])


def test_other_containers_are_refused():
    with pytest.raises(TypeError, match="list or a tuple"):
        number_members(([1],) * 30 + ({1},) * 30, 60)
    with pytest.raises(TypeError, match="array of objects"):
        number_objects(np.arange(3))


@given(
    st.lists(st.dictionaries(st.text('":,[\\', max_size=3), st.lists(st.text("]:\\"))), min_size=1)
)
def test_the_outline_of_json(records):
    text = json.dumps(records).encode()
    depth, n_keys, cuts = outline_json(text, 1)
    assert (depth, n_keys) == (2 + any(records), sum(map(len, records)))
    pieces = zip([0, *cuts], [*cuts, -1], strict=True)
    assert [json.loads(text[start + 1 : end]) for start, end in pieces] == records
