"""Five classic motor-imagery papers, and their methods as scikit-learn estimators."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"
__all__ = ["CSP", "DSLVQ", "LVQ1", "LVQ3", "AnglePCA"]


def __getattr__(name: str) -> Any:
    # Importing scikit-learn takes over a second, which most jobs of the workflow need not pay.
    if name in __all__:
        return getattr(import_module("bci_classics.methods.estimators"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
