"""The explorer in a real browser, against the library's own answers."""

import re
import shutil
from fractions import Fraction

import numpy as np
import pytest
from samples import FIRST_EXAMPLE, dataset, random_edges

import hnx_coreplus as cp
from hnx_coreplus.cli import main

MARKUP = ["</script><b id='x'>", "<img src=x onerror=alert(1)>", "$data &amp;", '"<!--', "é\u2028"]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if not (chromium := shutil.which("chromium")):
        pytest.skip("the explorer's tests need chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def show(browser, tmp_path):
    page, problems = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("console", lambda message: problems.append(message.text))
    page.on("request", lambda request: request.url.startswith("file:") or problems.append(request))

    def show(H=None, **options):
        if H is not None:
            cp.plot.explorer(H, **options).save(tmp_path / "page.html")
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield show
    page.close()
    assert problems == []


def choose(page, k, stop):
    page.fill("#k", str(k))
    page.fill("#t", str(stop))
    return chosen(page)


def chosen(page):
    k, t = re.search(r"\((\d+), ([\d/]+)\)", page.inner_text("#summary")).groups()
    return int(k), Fraction(t)


def texts(page, selector):
    return page.locator(selector).all_text_contents()


@pytest.mark.parametrize("H", [FIRST_EXAMPLE, random_edges(3, n_edges=18, max_size=5)])
def test_every_core_of_a_small_hypergraph(show, H):
    page, F = show(H), cp.freeze(H)
    seen = set()
    for k in range(1, int(page.get_attribute("#k", "max")) + 1):
        for stop in range(int(page.get_attribute("#t", "max")) + 1):
            _, t = choose(page, k, stop)
            core = cp.kt_hypercore(F, k, t)
            assert sorted(texts(page, "#members button")) == sorted(map(str, core))
            assert sorted(texts(page, "circle.stays title")) == sorted(map(str, core))
            assert sorted(texts(page, "path.stays title")) == sorted(map(str, core.edges))
            counts = f"has {len(core)} of {len(F)} nodes and {len(core.edges)} of {len(H)} edges"
            assert counts in page.inner_text("#summary")
            seen.add(t)
    assert seen == {0, *cp.hypercore_decomposition(F).thresholds}
    assert len(core) == 0


def test_the_rounds_are_those_of_peeling_steps(show):
    lesmis = cp.load_dataset("lesmis")
    page = show(lesmis)
    k, t = choose(page, 6, 14)
    page.click("#start")
    assert page.locator("circle.stays").count() == len(lesmis)
    steps = cp.peeling_steps(lesmis, k, t)
    assert len(steps) > 2
    for step in steps:
        page.click("#next")
        lines = [line.strip() for line in str(step).replace("'", "").splitlines()]
        assert texts(page, "#round p, #round li") == lines
        assert texts(page, "circle.leaving title") == list(step.nodes)
    page.click("#next")
    assert "This is the core" in page.inner_text("#round")
    page.click("#back")
    assert texts(page, "#round p") == [f"Round {steps[-1].round}"]


def test_the_landscape_takes_clicks_and_keys(show):
    page = show(cp.load_dataset("lesmis"))
    wanted = choose(page, 7, 10)
    marker = page.locator("#landscape .marker").bounding_box()
    choose(page, 1, 0)
    page.mouse.click(marker["x"] + marker["width"] / 2, marker["y"] + marker["height"] / 2 + 1)
    assert chosen(page) == wanted
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowUp")
    assert (chosen(page)[0], page.input_value("#t")) == (8, "11")


def test_everything_works_by_keyboard_at_phone_width(show):
    page = show([[f"{'long' * 40}{node}" for node in edge] for edge in FIRST_EXAMPLE])
    page.set_viewport_size({"width": 340, "height": 640})
    for key in ("Tab", "ArrowRight", "Tab", "Tab", "Home", "Tab", "Enter", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert (chosen(page), texts(page, "#round p")) == ((3, 0), ["Round 1"])
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert "has hypercoreness 3" in page.inner_text("#found")
    assert page.evaluate("document.activeElement.getAttribute('aria-pressed')") == "true"
    assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_labels_stay_text(show):
    page = show(dict.fromkeys(MARKUP, MARKUP), title=MARKUP[0])
    assert texts(page, "#members button") == MARKUP
    assert texts(page, "h1") == MARKUP[:1]
    page.fill("#search", "onerror")
    assert page.text_content("#found").startswith(MARKUP[1])
    assert page.locator("b, img").count() == 0


@pytest.mark.parametrize("H", [[], [[1]], [[], [1, 2]]])
def test_degenerate_hypergraphs(show, H):
    size = len(cp.kt_hypercore(cp.freeze(H), 1))
    assert f"has {size} of" in show(H).inner_text("#summary")


def test_it_runs_in_a_notebooks_frame(show, tmp_path):
    (tmp_path / "page.html").write_text(cp.plot.explorer([MARKUP] * 2)._repr_html_(), "utf-8")
    summary = show().frame_locator("iframe").locator("#summary")
    assert "has 5 of 5 nodes" in summary.inner_text()


def test_the_command(show, tmp_path):
    with pytest.raises(SystemExit, match=r"^0$"):
        main(["explore", "lesmis", "--names", "FullName", "-o", str(tmp_path / "page.html")])
    page = show()
    page.fill("#search", "valjean")
    value = cp.t_hypercoreness(cp.load_dataset("lesmis"))["JV"]
    assert f"Jean Valjean has hypercoreness {value} at t = 1/2" in page.inner_text("#found")


def uneven():
    """Thousands of thresholds, and long names that JSON has to escape."""
    generator = np.random.default_rng(0)
    names = np.array([f"{node} {'<é' * 60}" for node in range(6000)])
    return cp.freeze([generator.choice(names, 2 + size % 200).tolist() for size in range(800)])


@pytest.mark.parametrize("make", [uneven, lambda: dataset("threads-math")])
def test_a_large_hypergraph(show, tmp_path, make):
    F = make()
    page = show(F)
    assert (tmp_path / "page.html").stat().st_size < 5_000_000
    assert page.is_hidden("#drawing")
    for k, stop in ((1, 0), (5, 40), (9, 70), (3, page.get_attribute("#t", "max"))):
        _, t = choose(page, k, stop)
        scores = {str(node)[:120]: value for node, value in cp.t_hypercoreness(F, t).items()}
        inside = sorted((value for value in scores.values() if value >= k), reverse=True)
        assert f"has {len(inside):,} of" in page.inner_text("#summary")
        assert [scores[name] for name in texts(page, "#members button")] == inside[:100]
    page.fill("#search", "no such name")
    assert "top nodes that this page holds" in page.inner_text("#found")
