"""Short fingerprints, by which the page says what it has and which violation it means."""

import json
from base64 import urlsafe_b64encode
from hashlib import blake2b

from django.http import HttpRequest

from rostering.engine.evaluator import Violation

LENGTH = 8  # The digests of the largest roster still fit one request header.


def digest(value: object) -> str:
    return _of_text(json.dumps(value))


def key_of(violation: Violation) -> str:
    return _of_text(f"{violation.person} {violation.days} {violation.cost} {violation.message}")


def known_to(request: HttpRequest) -> set[str]:
    text = request.headers.get("X-Known", "")
    return {text[start : start + LENGTH] for start in range(0, len(text), LENGTH)}


def _of_text(text: str) -> str:
    return urlsafe_b64encode(blake2b(text.encode(), digest_size=LENGTH * 3 // 4).digest()).decode()
