import pytest

from support.ardour import Ardour
from support.desktop import desktop


@pytest.fixture(scope="session")
def ardour(tmp_path_factory):
    return Ardour(tmp_path_factory.mktemp("home"))


@pytest.fixture
def screen(tmp_path):
    with desktop(tmp_path) as screen:
        yield screen
