"""YAML without its traps: a value stays as it was typed until a setting gives it a type."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from bci_classics.errors import InputError
from bci_classics.text import decode, key_name

MAX_BYTES = 1_000_000
MAX_DEPTH = 20
MAX_VALUES = 200_000
"""Counted with every alias written out."""

KeyPath = tuple[str, ...]

_NULLS = ("", "~", "null", "Null", "NULL")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_PLAIN_TAGS = {f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "seq", "map")}
_DOUBLE_QUOTED = re.compile(r'"([^"\n]*)"')
_MEANT_ESCAPE = re.compile(r"\\(\\|/|$|x[89A-Fa-f][0-9A-Fa-f]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})")
_SMART_QUOTED = re.compile(
    '[\u201c\u201d\u201e\u00ab]([^\n]*?)[\u201c\u201d\u00bb"](?=[ :,\\]}\n\0])'
    "|[\u2018\u2019\u201a]([^\n]*?)[\u2018\u2019'](?=[ :,\\]}\n\0])"
)


class _Refusal(Exception):
    def __init__(self, mark: Any, message: str) -> None:
        super().__init__(f"line {mark.line + 1}: {message}")


class _Composer(yaml.BaseLoader):
    """Builds nodes only, so no tag ever constructs an object."""

    depth = 0

    def compose_node(self, parent: Any, index: Any) -> Any:
        self.depth += 1
        _check_depth(self.depth, self.get_mark())
        node = super().compose_node(parent, index)
        self.depth -= 1
        return node

    def fetch_flow_collection_start(self, token_class: Any) -> None:
        # The scanner reads ahead of the composer, in quadratic time on a long row of brackets.
        _check_depth(self.flow_level, self.get_mark())
        super().fetch_flow_collection_start(token_class)

    def scan_flow_scalar(self, style: str) -> Any:
        """In "C:\\new\\trials" the backslashes are meant as they stand."""
        match = _DOUBLE_QUOTED.match(self.buffer, self.pointer)
        if match and "\\" in _MEANT_ESCAPE.sub("", match[1]):
            return self._take(match)
        return super().scan_flow_scalar(style)

    def scan_plain(self) -> Any:
        """A word processor's quotes are quotes."""
        match = _SMART_QUOTED.match(self.buffer, self.pointer)
        return self._take(match) if match else super().scan_plain()

    def _take(self, quoted: re.Match[str]) -> yaml.ScalarToken:
        start = self.get_mark()
        self.forward(len(quoted[0]))
        return yaml.ScalarToken(quoted[0][1:-1], False, start, self.get_mark(), "'")


def _check_depth(depth: int, mark: Any) -> None:
    if depth > MAX_DEPTH:
        raise _Refusal(mark, f"it is nested more than {MAX_DEPTH} levels deep, which no setting needs.")


def _has_colon(key: Any, value: Any) -> bool:
    """In `{T1:left, a,b: right}`, YAML sees the keys "T1:left" and "a", both without a value."""
    return (
        value.value != ""
        or ":" in key.end_mark.buffer[key.end_mark.pointer : value.end_mark.pointer + 1]
        or bool(value.style)
    )


@dataclass
class _Builder:
    """Turns nodes into dicts, lists, text, whole numbers and None, and keeps the line of each."""

    ascii_only: bool
    lines: dict[KeyPath, int] = field(default_factory=dict)
    n_values: int = 0

    def build(self, node: yaml.Node, path: KeyPath) -> Any:
        self.n_values += 1
        if self.n_values > MAX_VALUES:
            raise _Refusal(node.start_mark, f"it expands to over {MAX_VALUES:,} values. Use fewer aliases.")
        _check_depth(len(path), node.start_mark)
        if node.tag not in _PLAIN_TAGS:
            raise _Refusal(node.start_mark, "a value that starts with ! needs quotes. Tags are not read.")
        self.lines.setdefault(path, node.start_mark.line + 1)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item, (*path, str(index))) for index, item in enumerate(node.value)]
        text = self._text(node)
        if getattr(node, "style", None):
            return text
        return None if text in _NULLS else int(text) if _INTEGER.fullmatch(text) else text

    def _text(self, node: yaml.Node) -> str:
        if not isinstance(node, yaml.ScalarNode):
            raise _Refusal(node.start_mark, "a key that starts with a bracket or a brace needs quotes.")
        if self.ascii_only and not node.value.isascii():
            raise _Refusal(
                node.start_mark,
                f'the file is in a legacy code page, so "{node.value}" may be misread. Save it as UTF-8.',
            )
        # JSON spells a rare character as two escapes, which YAML leaves apart.
        return node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")

    def _mapping(self, node: yaml.MappingNode, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        inherited: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key = self._text(key_node)
            if key == "<<" and not key_node.style:
                inherited = self._merged(value_node, path) | inherited
                continue
            if node.flow_style and not _has_colon(key_node, value_node):
                raise _Refusal(
                    key_node.start_mark,
                    f'"{key}" has no value. Put a space after each colon, and quote a name with a comma.',
                )
            place = (*path, key_name(key))
            if key in own:
                message = f'"{key}" is given twice, first on line {self.lines[place]}. Keep one.'
                raise _Refusal(key_node.start_mark, message)
            self.lines[place] = key_node.start_mark.line + 1
            own[key] = self.build(value_node, place)
        return inherited | own

    def _merged(self, node: yaml.Node, path: KeyPath) -> dict[str, Any]:
        value = self.build(node, (*path, "<<"))
        merged: dict[str, Any] = {}
        for source in value if isinstance(value, list) else [value]:
            if not isinstance(source, dict):
                raise _Refusal(node.start_mark, "`<<` takes the alias of a mapping.")
            merged = source | merged
        return merged


def read_yaml(path: Path) -> tuple[dict[str, Any], dict[KeyPath, int]]:
    """The file's mapping, and the line of each key. Paths of keys are spelled by `key_name`."""
    text, is_legacy = _read_text(path)
    builder = _Builder(ascii_only=is_legacy)
    try:
        nodes = yaml.compose_all(_without_tabs(text), _Composer)
        documents = [document for node in nodes if (document := builder.build(node, ())) is not None]
    except _Refusal as refusal:
        raise InputError(f"{path}, {refusal}") from None
    except yaml.MarkedYAMLError as error:
        raise InputError(f"{path}, {_syntax_message(error, text)}") from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError(f"{path}, line {line}: it holds a control character. Retype the line.") from None
    except (ValueError, OverflowError):
        raise InputError(f"{path}: a backslash escape is not a character. Use single quotes.") from None
    if len(documents) > 1:
        raise InputError(f"{path}: it holds several documents. Remove the `---` between them.")
    if not documents or not isinstance(documents[0], dict):
        raise InputError(f"{path}: it holds no settings. Write `key: value` lines, such as `study: my-lab`.")
    return documents[0], builder.lines


def _read_text(path: Path) -> tuple[str, bool]:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
        if len(content) > MAX_BYTES:
            raise InputError(
                f"it is over the limit of {MAX_BYTES:,} bytes for a config. Is it the right file?"
            )
        return decode(content)
    except OSError as error:
        raise InputError(f"{path}: the config cannot be read ({error.strerror}). Check the path.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _without_tabs(text: str) -> str:
    """A tab is one level of indentation, unless other lines indent with spaces: then its width is unknown."""
    tabbed = re.search(r"^ *\t[ \t]*[^\s#]", text, re.MULTILINE)
    if tabbed and re.search(r"^ [ \t]*[^\s#]", text, re.MULTILINE):
        mark = yaml.Mark("", 0, text.count("\n", 0, tabbed.start()), 0, None, 0)
        raise _Refusal(mark, "it is indented with a tab, and others with spaces. Use spaces throughout.")
    return re.sub(r"^\t+", lambda tabs: "  " * len(tabs[0]), text, flags=re.MULTILINE).replace("\t", " ")


def _syntax_message(error: yaml.MarkedYAMLError, text: str) -> str:
    lines = text.split("\n")
    is_unclosed = any(word in (error.context or "") for word in ("flow", "quoted", "simple key"))
    mark = error.context_mark if is_unclosed else error.problem_mark
    number = min(mark.line if mark else 0, len(lines) - 1)
    return (
        f"line {number + 1}: this is not valid YAML ({error.problem}).\n    {lines[number].strip()[:200]}\n"
        "Check the indentation, the space after each colon and that brackets and quotes are closed. "
        "Quote a value that starts with * or holds a colon."
    )
