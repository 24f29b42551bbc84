"""From config files to a checked `Study`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from bci_classics.errors import InputError
from bci_classics.settings.base import BadKey, Model, match_keys
from bci_classics.settings.messages import Origins, explain
from bci_classics.settings.study import PaperOverrides, Study
from bci_classics.settings.yaml_file import read_yaml
from bci_classics.text import key_name

AnyModel = TypeVar("AnyModel", bound=Model)
Keys = tuple[str | int, ...]


def load_study(
    files: Sequence[Path], overrides: Mapping[str, Any], paper_models: Mapping[str, type[Model]]
) -> Study:
    """Merge the files in order, then the values of `--config`. Mappings merge and lists replace."""
    config: dict[str, Any] = {}
    origins = Origins()
    for path in files:
        content, lines = read_yaml(path)
        config = _merge(config, content)
        origins.add_file(path, lines)
    config = _merge(config, overrides)
    origins.add_overrides(overrides)

    study = _validate(Study, config, (), origins)
    papers = _check_papers(study.papers, {}, paper_models, ("papers",), origins)
    subjects = []
    for index, entry in enumerate(study.subjects):
        own = _check_papers(entry.papers, papers, paper_models, ("subjects", index, "papers"), origins)
        subjects.append(entry.model_copy(update={"papers": own}) if own else entry)
    return study.model_copy(update={"papers": papers, "subjects": tuple(subjects)})


def load_file(model: type[AnyModel], path: Path) -> AnyModel:
    """Settings from a file of their own, such as a pipeline's."""
    content, lines = read_yaml(path)
    origins = Origins()
    origins.add_file(path, lines)
    return _validate(model, content, (), origins)


def paper_settings(model: type[AnyModel], *layers: Mapping[str, Any]) -> AnyModel:
    """A paper's settings from layers of overrides. Later layers win, key by key."""
    values = {key_name(key): value for layer in layers for key, value in layer.items()}
    return checked(model, values)


def checked(model: type[AnyModel], values: Mapping[str, Any]) -> AnyModel:
    """Settings from values that come from no file."""
    return _validate(model, values, (), Origins())


def _merge(earlier: Mapping[str, Any], later: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(earlier)
    spellings = {key_name(key): key for key in earlier}
    for key, value in later.items():
        old = merged.pop(spellings.pop(key_name(key))) if key_name(key) in spellings else None
        merged[key] = _merge(old, value) if isinstance(old, Mapping) and isinstance(value, Mapping) else value
    return merged


def _validate(model: type[AnyModel], values: Mapping[str, Any], keys: Keys, origins: Origins) -> AnyModel:
    try:
        return model.model_validate(values)
    except ValidationError as error:
        raise InputError(explain(error, keys, origins)) from None


def _check_papers(
    given: PaperOverrides,
    inherited: PaperOverrides,
    models: Mapping[str, type[Model]],
    keys: Keys,
    origins: Origins,
) -> PaperOverrides:
    """`given` with each paper, key and value in the one spelling that its settings class gives it."""
    try:
        papers = match_keys(given, models, "paper")
    except BadKey as fault:
        raise InputError(origins.message((*keys, fault.key), str(fault))) from None
    spelled = {}
    for paper, values in papers.items():
        own = {key_name(key) for key in values}
        kept = {key: value for key, value in inherited.get(paper, {}).items() if key_name(key) not in own}
        settings = _validate(models[paper], kept | values, (*keys, paper), origins)
        dumped = settings.model_dump(mode="json", exclude_unset=True)
        spelled[paper] = {key: value for key, value in dumped.items() if key_name(key) in own}
    return spelled
