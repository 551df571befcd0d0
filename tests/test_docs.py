"""Every example in the README and the manual runs, and prints what it shows."""

import doctest
import re
import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import ROOT, as_sets, fractions, hypergraphs

import hnx_coreplus as cp
from hnx_coreplus.cli import main


@pytest.mark.parametrize(
    "page",
    [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))],
    ids=lambda page: page.relative_to(ROOT).as_posix(),
)
def test_the_examples_and_links(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text("utf-8"), {}
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        if language == "python":
            exec(code, names)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0)
            assert runner.run(example, clear_globs=False).failed == 0
            names = example.globs
        for content, name in re.findall(r"^printf '(.*)' > (.*)", code, re.MULTILINE):
            (tmp_path / name).write_text(content.replace("\\n", "\n"))
        for arguments in re.findall(r"^hnx-coreplus (.*)", code, re.MULTILINE):
            with pytest.raises(SystemExit, match=r"^0$"):
                main(shlex.split(arguments))
    links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []


@given(hypergraphs, st.integers(1, 4), fractions)
def test_the_plain_algorithms_equal_the_library(edges, k, t):
    plain, text = {}, (ROOT / "docs" / "algorithms.md").read_text("utf-8")
    exec("\n".join(re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)), plain)
    assert plain["kt_hypercore"](edges, k, t) == as_sets(cp.kt_hypercore(cp.freeze(edges), k, t))
    assert plain["t_hypercoreness"](edges, t) == cp.t_hypercoreness(edges, t)
    assert plain["k_fraction"](edges, k) == cp.k_fraction(edges, k, exact=True)
