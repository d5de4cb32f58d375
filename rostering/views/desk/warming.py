"""Work that a web process would otherwise do while somebody waits for a roster page."""

import gc
import threading

from django.forms import Form
from django.template.loader import get_template

from rostering.engine.demo import average_ward
from rostering.engine.evaluator import evaluate
from rostering.models.wards import next_monday
from rostering.services.desk import repairing


def warm_up_in_background() -> None:
    threading.Thread(target=_warm_up, name="warm-up", daemon=True).start()


def _warm_up() -> None:
    # Rule kinds, calendars, translations and templates are each loaded when first used.
    evaluate(average_ward(next_monday()), ()).as_json()
    get_template("desk/roster.html")
    Form().as_div()
    repairing.load_kernel()
    # A full collection walks all of Numba's objects, which stops every request for a fifth of a second.
    gc.collect()
    gc.freeze()
