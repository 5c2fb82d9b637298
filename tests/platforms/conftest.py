import pytest

from wine import unpack


@pytest.fixture(scope="session", autouse=True)
def unpacked() -> None:
    unpack()
