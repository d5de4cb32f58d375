import pytest

from .screen import Screen


@pytest.fixture
def screen(new_page, head_nurse, roster):
    return Screen(new_page(head_nurse, permissions=["clipboard-read", "clipboard-write"]), roster)
