"""A fault in a config as a sentence: file, line, key, cause and way out."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from bci_classics.settings.base import BadKey
from bci_classics.settings.pipelines import PIPELINE_TAGS
from bci_classics.settings.study import ENTRY_TAGS
from bci_classics.settings.yaml_file import KeyPath
from bci_classics.text import key_name

MAX_FAULTS_SHOWN = 10

_MAPPING = "`key: value` lines, indented, with a space after each colon"
_EXPECTED = {
    "bool": "true or false",
    "dict": _MAPPING,
    "finite": "a finite number",
    "float": "a number, without a unit",
    "int": "a whole number",
    "list": "a list in square brackets",
    "model": _MAPPING,
    "string": "text",
    "tuple": "a list in square brackets",
}


class Origins:
    """Where each key of a merged config was last set."""

    def __init__(self) -> None:
        self._places: dict[KeyPath, str] = {}

    def add_file(self, path: Path, lines: Mapping[KeyPath, int]) -> None:
        self._places |= {keys: f"{path}, line {line}" for keys, line in lines.items()}
        self._places[()] = str(path)

    def add_overrides(self, value: Any, keys: KeyPath = ()) -> None:
        if keys:
            self._places[keys] = "--config"
        if isinstance(value, Mapping | list):
            for key, item in value.items() if isinstance(value, Mapping) else enumerate(value):
                self.add_overrides(item, (*keys, key_name(key)))

    def message(self, keys: Sequence[str | int], cause: str) -> str:
        path = tuple(key_name(key) for key in keys)
        places = (self._places.get(path[:length]) for length in range(len(path), -1, -1))
        name = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys).lstrip(".")
        return ": ".join(filter(None, (next(filter(None, places), None), name, cause)))


def explain(error: ValidationError, within: Sequence[str | int], origins: Origins) -> str:
    """One line for each fault. `within` holds the keys above the mapping that was validated."""
    faults = error.errors()
    parents = {fault["loc"][:length] for fault in faults for length in range(len(fault["loc"]))}
    lines = []
    for fault in faults:
        # A list whose only item is faulty also counts as too short, which would mislead.
        if fault["type"] == "too_short" and fault["loc"] in parents:
            continue
        keys = [*within, *(key for key in fault["loc"] if key not in (*ENTRY_TAGS, *PIPELINE_TAGS))]
        raised = fault.get("ctx", {}).get("error")
        if isinstance(raised, BadKey):
            keys.append(raised.key)
        cause = str(raised) if raised else _cause(fault)
        lines.append(origins.message(keys, cause if cause.endswith((".", "?")) else f"{cause}."))
    if len(lines) > MAX_FAULTS_SHOWN:
        lines[MAX_FAULTS_SHOWN:] = [f"And {len(lines) - MAX_FAULTS_SHOWN} more."]
    return "\n".join(lines)


def _cause(fault: Mapping[str, Any]) -> str:
    kind, value = fault["type"], fault["input"]
    if kind == "missing":
        return "it is missing. Add it"
    if value is None or value in ("", [], ()):
        return "it is empty. Give it a value"
    shown = (
        "a mapping" if isinstance(value, Mapping) else "a list" if isinstance(value, list) else f'"{value}"'
    )
    if kind == "too_long":
        limit = fault["ctx"]["max_length"]
        return f"it has {len(value)} values, but takes {limit}. Write decimals with a point, not a comma"
    if kind == "float_parsing" and re.fullmatch(r"-?\d+,\d+", str(value)):
        return f"{shown} has a comma. Write decimals with a point, and thousands without a mark"
    if kind.endswith(("_type", "_parsing", "_from_float", "_number")) and kind.split("_")[0] in _EXPECTED:
        return f"it is {shown[:80]}. Give {_EXPECTED[kind.split('_')[0]]}"
    return f"it is {shown[:80]}. {fault['msg'].replace('Input should', 'It should')}"
