from functools import lru_cache

from django.apps import AppConfig
from django.utils.translation import get_language, gettext, ngettext

from .engine import wording


@lru_cache(4096)
def _in_language(language: str | None, text: str) -> str:
    """A roster's sentences ask thousands of times, and Django searches each app's catalogue every time."""
    return gettext(text)


class RosteringConfig(AppConfig):
    name = "rostering"

    def ready(self) -> None:
        # The engine's declarations must be made first, or they would keep the language of this moment.
        from .engine import evaluator, presets, rules  # noqa: F401

        wording.use_translations(lambda text: _in_language(get_language(), text), ngettext)
