from tests.standins.fixture import device  # noqa: F401
from tests.standins.race import race  # noqa: F401
