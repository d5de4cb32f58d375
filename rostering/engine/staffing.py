"""Who may fill which post, and the matching of people to posts that meets minimum demand."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from .clauses import clauses
from .problem import Post, Problem
from .terms import CellCost, Count
from .ward import Assignment

Pins = Collection[tuple[str, date]]
Day = dict[str, list[Post]]  # Each person's posts.


@dataclass(frozen=True)
class Staffing:
    problem: Problem

    @cached_property
    def barred(self) -> dict[tuple[str, int], frozenset[str]]:
        """The shifts that a person cannot be given on a day."""
        found: dict[tuple[str, int], frozenset[str]] = {}
        for clause in clauses(self.problem):
            if clause.barred and clause.person and isinstance(term := clause.part.term, CellCost):
                cell = clause.person, term.day
                found[cell] = found.get(cell, frozenset()) | term.shifts
        return found

    @cached_property
    def one_shift_a_day(self) -> frozenset[str]:
        """The people for whom a second shift on any day breaks a must."""
        verdicts: dict[int, bool] = {}
        people = set()
        for clause in clauses(self.problem):
            if clause.must and clause.person and isinstance(term := clause.part.term, Count):
                if id(term) not in verdicts:
                    verdicts[id(term)] = self._allows_one_a_day(term)
                if verdicts[id(term)]:
                    people.add(clause.person)
        return frozenset(people)

    def _allows_one_a_day(self, term: Count) -> bool:
        numbering = term.measure.numbering
        if term.measure.unit != "events" or not term.scale.amount(1):
            return False
        limited = {w.first for w in term.windows if w.at_most is not None and w.at_most <= 1}
        period = numbering.numbers[-numbering.first_day :]
        return numbering.shifts >= set(self.problem.shift) and limited.issuperset(period)

    @cached_property
    def able(self) -> dict[str | None, list[str]]:
        """Who can fill each skill, those whose own skill it is first."""
        problem = self.problem
        return {
            skill: [
                person.code
                for person in sorted(problem.people, key=lambda person: skill not in person.skills)
                if problem.can_fill(person, skill)
            ]
            for skill in (None, *problem.skill)
        }

    @cached_property
    def demand_by_day(self) -> dict[int, list[Post]]:
        """Posts with a minimum. Those that clash with most others come first: nobody can add them later."""
        shifts = self.problem.shift
        clashes = {code: sum(self.clash(code, other) for other in shifts) for code in shifts}
        days = defaultdict(list)
        for post in sorted(self.problem.posts, key=lambda post: -clashes[post.shift]):
            if self.problem.posts[post].minimum:
                days[post.day].append(post)
        return days

    def clash(self, shift: str, other: str, day: int = 0, other_day: int = 0) -> bool:
        start, end = self.problem.span(day, shift)
        other_start, other_end = self.problem.span(other_day, other)
        return start < other_end and other_start < end

    def present(self, person: str, post: Post) -> bool:
        return post.shift not in self.barred.get((person, post.day), ())

    def fill(
        self,
        day: int,
        held: Day,
        candidates: Callable[[Post], Sequence[str]],
        may_double: Callable[[str], bool] = lambda person: True,
    ) -> None:
        """Add to `held` until the day's minimum is met or cannot be: first shifts, then further ones."""
        posts = self.demand_by_day.get(day, [])
        movable = {person: own[0] for person, own in held.items() if len(own) == 1}
        settled = {person: own for person, own in held.items() if len(own) > 1}
        while True:
            count = Counter([*movable.values(), *(post for own in settled.values() for post in own)])
            short = [post for post in posts if count[post] < self.problem.posts[post].minimum]
            if not short:
                break
            choices = {
                post: [
                    person
                    for person in candidates(post)
                    if person not in settled
                    or (
                        may_double(person)
                        and not any(self.clash(post.shift, own.shift, day, day) for own in settled[person])
                    )
                ]
                for post in posts
            }
            for post in short:
                for _ in range(self.problem.posts[post].minimum - count[post]):
                    if not _augment(post, choices, movable):
                        break
            if not movable:
                break
            for person, post in movable.items():
                settled[person] = [*settled.get(person, ()), post]
            movable = {}
        held.update(settled)
        for person, post in movable.items():
            held[person] = [*settled.get(person, ()), post]

    def first_roster(self, start: Iterable[Assignment] = (), pins: Pins = ()) -> list[Assignment]:
        """Keeps the pins and what else it can of `start`, and meets demand wherever that is possible."""
        problem = self.problem
        pinned = {(person, problem.day_of(when)) for person, when in pins}
        given: dict[int, Day] = defaultdict(lambda: defaultdict(list))
        for person, when, shift, skill in start:
            day = problem.day_of(when)
            given[day][person].append(Post(day, shift, skill))
        before: Day = {
            person: [Post(-1, shift, None) for shift in row.get(-1, ())]
            for person, row in problem.past.items()
        }
        load: Counter[str] = Counter()
        roster = []
        for day in problem.days:
            after = {p: own for p, own in given[day + 1].items() if (p, day + 1) in pinned}
            before = self._plan_day(day, given[day], pinned, (before, after), load)
            load.update(before.keys())
            when = problem.date_of(day)
            roster += [
                Assignment(p, when, post.shift, post.skill) for p, own in before.items() for post in own
            ]
        return roster

    def _plan_day(
        self, day: int, given: Day, pinned: set[tuple[str, int]], around: tuple[Day, Day], load: Counter[str]
    ) -> Day:
        def fits(person: str, post: Post, own: Iterable[Post] = ()) -> bool:
            near = (*around[0].get(person, ()), *own, *around[1].get(person, ()))
            return (
                (person, day) not in pinned
                and self.present(person, post)
                and not any(self.clash(post.shift, other.shift, day, other.day) for other in near)
            )

        held = {person: own for person, own in given.items() if (person, day) in pinned}
        count = Counter(post for own in held.values() for post in own)
        for person, own in given.items():
            for post in own:
                row = self.problem.posts.get(post)
                room = row is not None and (row.maximum is None or count[post] < row.maximum)
                if room and person in self.able[post.skill] and fits(person, post, held.get(person, ())):
                    held.setdefault(person, []).append(post)
                    count[post] += 1

        def candidates(post: Post) -> list[str]:
            return sorted((p for p in self.able[post.skill] if fits(p, post)), key=load.__getitem__)

        self.fill(day, held, candidates)
        return held


def _augment(post: Post, choices: dict[Post, list[str]], placed: dict[str, Post]) -> bool:
    """Put one more person on the post, moving the fewest others (a shortest augmenting path)."""
    reached: dict[Post, tuple[str, Post] | None] = {post: None}
    queue = [post]
    for vacancy in queue:
        for person in choices.get(vacancy, ()):
            if person not in placed:
                step: tuple[str, Post] | None = person, vacancy
                while step:
                    placed[step[0]] = step[1]
                    step = reached[step[1]]
                return True
            if placed[person] not in reached:
                reached[placed[person]] = person, vacancy
                queue.append(placed[person])
    return False
