"""Refuse a file, and suggest only options that were tried on it and gave a series."""

import shlex
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from fracdengue.casefiles.selection import Selection, flag
from fracdengue.errors import InputError

ANY_YEAR = "Y"  # stands for the year that only the user knows, and so cannot be tried
_NARROWING = {"where", "exclude", "start", "end"}


class Remedy(NamedTuple):
    purpose: str  # continues 'Give --sum to ...'
    options: dict[str, Any]  # by field of `Selection`

    def then(self, other: "Remedy") -> "Remedy":
        purposes = dict.fromkeys([*self.purpose.split(" and "), other.purpose])
        return Remedy(" and ".join(purposes), _joined(self.options, other.options))


def remedy(purpose: str, **options: Any) -> Remedy:
    return Remedy(purpose, options)


class Refusal(InputError):
    """An input error that options may settle. Remedies with one purpose are examples of it."""

    def __init__(self, cause: str, *remedies: Remedy) -> None:
        super().__init__(cause)
        self.remedies = remedies


class Ambiguity(Refusal):
    """A refusal whose remedies are rival readings, none of which may be preferred."""


def explained(
    refusal: Refusal, read: Callable[[Selection], object], selection: Selection, trials: int
) -> str:
    """The cause and its remedies, each completed by the options that it would need next.

    `read` is called at most `trials` times; remedies beyond that are offered untried.
    """
    budget = iter(range(trials))

    def outcomes(met: Refusal, before: Remedy | None) -> Iterator[tuple[Remedy, str | None]]:
        """Each remedy, with the cause that still stands in its way."""
        served: set[str] = set()
        for own in met.remedies:
            whole = before.then(own) if before else own
            # A remedy may narrow the range of the one before it, but not undo its choice.
            undoes = before and own.options.keys() & before.options.keys() - _NARROWING
            is_repeat = undoes or (before and whole.options == before.options)
            has_example = own.purpose in served or (before and served)
            if is_repeat or (has_example and not isinstance(met, Ambiguity)):
                continue
            for outcome in tried(whole):
                if outcome[1] is None:
                    served.add(own.purpose)
                yield outcome

    def tried(whole: Remedy) -> list[tuple[Remedy, str | None]]:
        if whole.options.get("year") != ANY_YEAR and next(budget, None) is not None:
            try:
                read(selection.model_copy(update=_joined(dict(selection), whole.options)))
            except InputError as error:
                further = list(outcomes(error, whole)) if isinstance(error, Refusal) else []
                return further or [(whole, str(error))]
        return [(whole, None)]

    found = list(outcomes(refusal, None))
    working = [one for one, obstacle in found if obstacle is None]
    sentences = [str(refusal), *([_advice(working, selection)] if working else [])]
    # Unless it is said why a reading fails, the one that works would pass for the right one.
    for own in refusal.remedies if isinstance(refusal, Ambiguity) or not working else ():
        mine = [(o, cause) for o, cause in found if own.options.items() <= o.options.items()]
        if (mine := mine or found * (not working)) and all(cause for _, cause in mine):
            sentences.append(f"To {mine[0][0].purpose}, mend this first: {mine[0][1]}")
            break
    return " ".join(sentences)


def command_line(options: dict[str, Any]) -> str:
    """Options as they are typed in a shell."""
    return shlex.join(word for name, value in options.items() for word in _words(name, value))


def _advice(remedies: list[Remedy], selection: Selection) -> str:
    ways: dict[str, list[str]] = {}
    for purpose, options in remedies:
        given = [name for name in options if not isinstance(options[name], dict)]
        if replaced := [flag(name) for name in given if getattr(selection, name)]:
            purpose += f" (in place of your {' and '.join(replaced)})"
        ways.setdefault(purpose, []).append(command_line(options))
    clauses = (f"{' or '.join(lines)} to {purpose}" for purpose, lines in ways.items())
    return f"Give {', or '.join(clauses)}."


def _words(name: str, value: Any) -> Iterable[str]:
    if isinstance(value, bool):
        return [flag(name if value else f"no_{name}")]
    if isinstance(value, dict):
        value = tuple(f"{column}={one}" for column, values in value.items() for one in values)
    elif name == "time" and not any("," in column for column in value):
        value = ",".join(value)
    values = value if isinstance(value, tuple) else [value]
    return [word for one in values for word in (flag(name), str(one))]


def _joined(first: dict[str, Any], second: dict[str, Any]) -> dict[str, Any]:
    """As on a command line, --where and --exclude add to those before them."""
    joined = first | second
    for name in {"where", "exclude"} & first.keys() & second.keys():
        old, new = first[name], second[name]
        joined[name] = {
            column: tuple(dict.fromkeys((*old.get(column, ()), *new.get(column, ()))))
            for column in old | new
        }
    return joined
