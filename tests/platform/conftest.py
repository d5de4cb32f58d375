import pytest

from rostering.engine.demo import average_ward
from rostering.services.wards import import_ward
from tests.fixtures.wards import MONDAY


@pytest.fixture
def hard_draft(db):
    """No roster for it is soon proven best, so a search goes on until it is stopped."""
    return import_ward(average_ward(MONDAY), "HARD").rosters.get(state="draft")
