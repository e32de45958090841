from tests.standins.fixture import device  # noqa: F401
