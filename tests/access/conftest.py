import pytest


@pytest.fixture(autouse=True)
def _many_requests(settings):
    settings.API_REQUESTS_PER_MINUTE = 100_000
