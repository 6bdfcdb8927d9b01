"""The two failures a user can meet. Each message names a cause and a remedy."""

from collections.abc import Iterable
from difflib import get_close_matches
from unicodedata import normalize


class InputError(ValueError):
    """Something the user gave cannot be used."""


class SolverError(RuntimeError):
    """A computation ran, but its result cannot be trusted."""


def unknown_name(kind: str, name: str, known: Iterable[str]) -> InputError:
    """The error for a misspelt name, with the nearest known one."""
    choices = list(known)
    nearest = get_close_matches(name, choices, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    for choice in choices:
        if normalize("NFKC", choice) == normalize("NFKC", str(name)):
            hint = f" It only looks like {choice!r}: {name!a} is not {choice!a}."
    remedy = f"Choose from: {', '.join(choices)}." if choices else "None is declared."
    return InputError(f"Unknown {kind} {name!r}.{hint} {remedy}")
