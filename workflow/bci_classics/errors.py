"""Errors that are addressed to the user."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(Exception):
    """A config or a file that cannot be used. The message names the cause and the way out."""


class UnmetNeed(Exception):
    """A sound subject that lacks something which an analysis needs. It is listed, and is no failure."""


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or all of them where none is near."""
    names = list(known)
    by_lower_case = {candidate.lower(): candidate for candidate in names}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1)
    return f'Did you mean "{by_lower_case[nearest[0]]}"?' if nearest else f"Known: {', '.join(names)}."
