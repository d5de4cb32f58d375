"""Scores, in words for a terminal."""

from collections.abc import Iterator

from rostering.engine.evaluator import Evaluation, Violation


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def summary(scored: Evaluation) -> str:
    sentence = f"Penalty {scored.penalty}, from {counted(len(scored.violations), 'violation')}."
    if scored.hard:
        return f"{sentence} {counted(len(scored.hard), 'breach', 'breaches')} of demand and musts."
    return f"{sentence} Demand and musts are kept."


def lines(scored: Evaluation, violations: list[Violation]) -> Iterator[str]:
    for violation in violations:
        person = scored.problem.person.get(violation.person or "")
        who = f"{person.name or person.code}: " if person else ""
        yield f"{'must' if violation.must else violation.cost:>6}  {who}{violation.message}"
