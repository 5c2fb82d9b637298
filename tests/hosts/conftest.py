import pytest

from support.ardour import Ardour


@pytest.fixture(scope="session")
def ardour(tmp_path_factory):
    return Ardour(tmp_path_factory.mktemp("home"))
