"""What it takes to declare a rule kind. Forms, validation and the reference all read the declaration."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field

from ..problem import Problem, Regulation
from ..terms import Breach, Term
from ..ward import Absence, Person, Wish

MAX_WEIGHT = 100_000

Widget = Literal[
    "count",  # int
    "hours",  # A number of hours, with decimals.
    "counts",  # tuple[int, ...]
    "flag",  # bool
    "choice",  # One of `Blank.choices`.
    "shifts",  # tuple[str, ...] of codes and of kinds such as "kind:night". Empty: any shift.
    "skills",  # tuple[str, ...]
    "people",  # tuple[str, ...]
    "weekday",  # int, Monday is 0.
    "weekdays",  # tuple[int, ...]
    "date",
    "time",
    "text",
    "sequence",  # A tuple of days, each a "shifts" value, or None for a free day.
    "cycle",  # A painted calendar of whole weeks: tuple[int | None, ...], a group or nothing per day.
    "numbered",  # dict[int, int]: a limit for single numbers.
]


@dataclass(frozen=True)
class Blank:
    """Annotates a parameter: how it is asked for, and whether it tells two rules of a kind apart."""

    widget: Widget
    label: str
    help: str = ""
    choices: tuple[tuple[str, str], ...] = ()  # Value and wording.
    subject: bool = False  # A nearer layer replaces a rule only if these parameters are equal.


class Part(NamedTuple):
    """A term of a rule, with the sentence for its breaches.

    The evaluator puts the rule's source ("The full-time agreement") in for the text {source}, or else
    adds a short sentence that names it.
    """

    term: Term
    say: Callable[[Breach], str]
    working: str = ""  # How the limit was reached from the rule's figures.
    weight: int | None = None  # None: the rule's.


KINDS: dict[str, type["Rule"]] = {}


class Rule(BaseModel):
    """A subclass that names its `kind` is thereby in the catalogue."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    kind: ClassVar[str]
    title: ClassVar[str]
    group: ClassVar[str]
    sentence: ClassVar[str]  # "At most {at_most} working days in a row". Other blanks are options.
    charged_per: ClassVar[str]  # What the weight is the price of: "day too many or too few".
    same_for_all: ClassVar[bool] = False  # Its parts do not depend on the person, so are built once.

    weight: int = Field(default=1, ge=0, le=MAX_WEIGHT)
    must: bool = False
    idle: bool = False

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        if "kind" in cls.__dict__:
            KINDS[cls.kind] = cls

    @classmethod
    def blanks(cls) -> dict[str, Blank]:
        return dict(_blanks(cls))

    def phrasing(self) -> str:
        """The sentence for its present values, where some need no mention."""
        return self.sentence

    def heading(self) -> str:
        """What its violations are listed under."""
        return self.title

    def parts(self, problem: Problem, person: Person) -> Iterable[Part]:
        """The terms that this rule lays on one person."""
        return ()

    def shared_parts(self, problem: Problem, people: tuple[Person, ...]) -> Iterable[Part]:
        """The terms that it lays on all the people for whom it is in force, together."""
        return ()

    def days_back(self) -> int:
        """How much history the rule needs."""
        return 0


@cache
def _blanks(kind: type[Rule]) -> dict[str, Blank]:
    fields = kind.model_fields.items()
    return {name: b for name, field in fields for b in field.metadata if isinstance(b, Blank)}


class Clause(NamedTuple):
    """A term in force: all that the evaluator and the search know of rules, absences and wishes."""

    part: Part
    person: str | None  # None for a term that people share.
    kind: str
    title: str
    weight: int
    must: bool
    regulation: Regulation | None = None  # None for absences, wishes and employment.
    barred: bool = False  # A `CellCost` on shifts that the search never gives her.
    fact: Absence | Wish | None = None  # What it comes from, if not from a rule.
