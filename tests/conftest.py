import os

import pytest
from hypothesis import HealthCheck, settings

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
