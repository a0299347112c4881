import pytest

from tests.report.conftest import browser, opened

__all__ = ["browser", "opened"]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
