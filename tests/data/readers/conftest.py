import pytest

from tests.writers.sample import make_sample


@pytest.fixture(scope="session")
def sample():
    return make_sample(n_trials=4, rate_hz=64, channels=("C3", "Cz", "C4"))
