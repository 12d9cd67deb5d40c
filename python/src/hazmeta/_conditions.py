"""The tool's warnings and problems, in its own words."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True)
class Place:
    """Where in the data something stands. A frame's first row is line 2."""

    file: str | None
    lines: tuple[int, ...]
    trial: str | None
    arm: str | None


@dataclass(frozen=True)
class Notice:
    """A warning or a problem, with its code and its place where it has them."""

    message: str
    code: str | None = None
    place: Place | None = None

    @staticmethod
    def of(message: str, details: Json) -> "Notice":
        at = details.get("place")
        place = at and Place(at["file"], tuple(at["lines"]), at["trial"], at["arm"])
        return Notice(message, details.get("code"), place)


class HazmetaError(Exception):
    """The data or the options cannot be analysed. `problems` lists every cause."""

    def __init__(self, problems: Sequence[Notice]) -> None:
        super().__init__(problems)
        self.problems = tuple(problems)

    def __str__(self) -> str:
        return "\n".join(problem.message for problem in self.problems)


class HazmetaWarning(UserWarning):
    """An assumption that had to be made, or a reason for doubt."""

    def __init__(self, notice: Notice) -> None:
        super().__init__(notice)
        self.notice = notice

    def __str__(self) -> str:
        return self.notice.message
