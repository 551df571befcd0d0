import os

import pytest
from hypothesis import HealthCheck, settings

import hnx_coreplus as cp

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("HNX_COREPLUS_EXAMPLES", "60")),
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _no_real_downloads(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("HNX_COREPLUS_DATA_URL", "downloads-are-off-in-tests")
    monkeypatch.setenv("HNX_COREPLUS_CACHE", str(tmp_path_factory.getbasetemp() / "cache"))


@pytest.fixture
def read_file(tmp_path):
    """Save text or bytes under a name, and read them."""

    def read_file(content, name="data.txt", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return cp.read_hypergraph(tmp_path / name, **options)

    return read_file
