"""The base of every settings class, and the value types that they share."""

import unicodedata
from collections.abc import Mapping
from typing import Annotated, Any, TypeVar, get_args, get_origin

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, PositiveFloat, model_validator

from bci_classics.errors import did_you_mean
from bci_classics.text import key_name

MAX_NAME_BYTES = 100

Names = TypeVar("Names", bound=tuple)


class BadKey(ValueError):
    """A fault of one key of a mapping. It names the key so that the message can give its line."""

    def __init__(self, key: object, message: str) -> None:
        super().__init__(message)
        self.key = str(key)


def match_keys(given: Mapping[Any, Any], known: Mapping[str, Any], what: str = "key") -> dict[str, Any]:
    """`given` with its keys spelled as in `known`, whatever their case."""
    spellings = {key_name(name): name for name in known}
    matched = {}
    for key, value in given.items():
        name = spellings.get(key_name(key))
        if name is None:
            raise BadKey(key, f"unknown {what}. {did_you_mean(str(key), known)}")
        if name in matched:
            raise BadKey(key, "it is given twice. Keep one.")
        matched[name] = value
    return matched


class Model(BaseModel):
    """Frozen settings that refuse unknown keys."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True, coerce_numbers_to_str=True
    )

    @model_validator(mode="before")
    @classmethod
    def _as_people_type_it(cls, given: Any) -> Any:
        """Take keys in any case, a lone value for a list, and a section with nothing under it."""
        if not isinstance(given, Mapping):
            return given
        values = {}
        for name, value in match_keys(given, cls.model_fields).items():
            field = cls.model_fields[name]
            if value is None and (field.default in ({}, ()) or isinstance(field.default, Model)):
                continue
            is_lone = isinstance(value, str | int | Mapping) and _is_list(field.annotation)
            values[name] = [value] if is_lone else value
        return values


def _is_list(annotation: Any) -> bool:
    options = [option for option in get_args(annotation) if option is not type(None)]
    if get_origin(annotation) is tuple:
        return Ellipsis in options
    return len(options) == 1 and get_origin(options[0]) is tuple and _is_list(options[0])


def _rising(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise ValueError("give [start, end], with the start below the end")
    return pair


def distinct(names: Names) -> Names:
    if len(set(names)) < len(names):
        raise ValueError("give each name once")
    return names


def _folder_name(text: str) -> str:
    name = unicodedata.normalize("NFC", text.strip())
    if not name or len(name.encode(errors="replace")) > MAX_NAME_BYTES:
        raise ValueError(f"give a name of 1 to {MAX_NAME_BYTES} characters")
    refused = sorted({letter for letter in name if letter in '/\\{}<>:"|?*' or not letter.isprintable()})
    if refused:
        raise ValueError(f"it names a folder, so it cannot hold {' '.join(map(repr, refused))}. Rename it")
    if name.startswith((".", "-")) or ".." in name:
        raise ValueError('it names a folder, so it cannot start with "." or "-", or hold "..". Rename it')
    return name


Window = Annotated[tuple[float, float], AfterValidator(_rising)]
"""Start and end in seconds after the cue."""

Band = Annotated[tuple[PositiveFloat, PositiveFloat], AfterValidator(_rising)]
"""Lower and upper edge in Hz."""

FolderName = Annotated[str, AfterValidator(_folder_name)]
"""A name that is safe as one component of a path."""

AnyCase = BeforeValidator(lambda value: key_name(value) if isinstance(value, str) else value)
"""Annotates a choice among lower-case words, so that it may be typed in any case."""
