"""What some tests need from outside the project. A lack skips them, except in CI."""

import os
from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[2] / "shared"


def need(present, reason):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def shared(path):
    need((SHARED / path).exists(), f"../shared/{path} is missing")
    return SHARED / path
