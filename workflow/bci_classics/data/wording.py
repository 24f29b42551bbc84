"""Lists of names in notes and messages."""

from collections.abc import Iterable


def listed(names: Iterable[str], at_most: int = 20) -> str:
    """Each name once, and the number of those beyond the first few."""
    unique = list(dict.fromkeys(names))
    rest = f" and {len(unique) - at_most} more" if len(unique) > at_most else ""
    return ", ".join(unique[:at_most]) + rest
