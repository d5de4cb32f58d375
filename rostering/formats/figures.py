"""A demand as it is written in one cell: 2, 2-4, 2-3-4, 2+ or 2-3+."""

import re
from typing import NamedTuple

NUMBER, DASH = r"(\d{1,6})", r"\s*[-–—/]\s*"
WRITTEN = re.compile(rf"{NUMBER}(?:{DASH}{NUMBER})?(?:{DASH}{NUMBER}|\s*(\+))?")


class Figures(NamedTuple):
    minimum: int
    preferred: int | None
    maximum: int | None

    def __str__(self) -> str:
        start = f"{self.minimum}" if self.preferred is None else f"{self.minimum}-{self.preferred}"
        if self.maximum is None:
            return f"{start}+"
        return start if (self.preferred, self.maximum) == (None, self.minimum) else f"{start}-{self.maximum}"


def figures_of(text: str) -> Figures | None:
    if not (match := WRITTEN.fullmatch(text.strip())):
        return None
    numbers = [int(number) for number in match.groups()[:3] if number]
    maximum = None if match[4] else numbers[-1]
    has_preferred = len(numbers) == (2 if match[4] else 3)
    return Figures(numbers[0], numbers[1] if has_preferred else None, maximum)
