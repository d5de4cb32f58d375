from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from rostering.views.desk.turns import Turns


def draw(turns):
    with turns.take():
        return "drawn"


def test_the_second_waits_for_the_first_even_if_that_fails():
    turns = Turns(seconds=120)
    with ThreadPoolExecutor() as pool:
        with pytest.raises(LookupError), turns.take():
            second = pool.submit(draw, turns)
            assert wait([second], timeout=0.1).not_done
            raise LookupError
        assert second.result(timeout=60) == "drawn"


def test_a_turn_that_has_run_out_holds_nobody_up():
    turns = Turns(seconds=0.01)
    with ThreadPoolExecutor() as pool, turns.take():
        assert [pool.submit(draw, turns).result(timeout=60) for _ in range(2)] == ["drawn", "drawn"]
