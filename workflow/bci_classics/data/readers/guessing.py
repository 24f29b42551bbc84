"""Guesses that `inspect` offers for the user to check. A run never relies on them."""

import re
from difflib import SequenceMatcher
from itertools import combinations
from typing import Any

import numpy as np

from bci_classics.data.channels.names import standard_position
from bci_classics.data.readers.variables import Variables
from bci_classics.data.recording import Recording

_RATE = r"fs|srate|sfreq|sr|rate|freq|fsample|sampl\w*_?(rate|freq\w*)"
_CHANNELS = r"clab|ch\w*(names?|labels?)|chan(nel)?s|electrodes|labels?"
_ONSETS = r"pos|\w*onsets?|latency|latencies|trial|cues?|(event|cue|marker)_?(times?|samples?)"
_MARKERS = r"y\w*|\w*labels?|class\w*|markers?|type|events?|codes?|targets?|stim\w*|trig\w*"
_CLASS_WORDS = {
    "left_hand": r"^769$|left",
    "right_hand": r"^770$|right",
    "feet": r"^771$|feet|foot",
    "tongue": r"^772$|tongue",
}
_MOST_CLASSES = 20
_MOST_COLUMNS = 4
"""Of a matrix of events."""
_SHORTEST_TRIAL_S = 0.5


def guess_array_keys(variables: Variables, given: dict[str, Any]) -> dict[str, Any]:
    """Keys of a recording, from the names and the shapes of its variables. Those that are given stand."""
    arrays = {name: value for name, value in variables.items() if value is not None}
    signals = [name for name, value in arrays.items() if value.ndim in (2, 3) and value.dtype.kind in "fiu"]
    signal = given.get("signal") or max(signals, key=lambda name: arrays[name].size, default=None)
    if signal not in signals:
        return given
    # The variables beside the signal come first, as each run of a session has its own.
    arrays = dict(
        sorted(arrays.items(), key=lambda item: item[0].rpartition(".")[0] != signal.rpartition(".")[0])
    )
    shape = arrays[signal].shape
    lists = {name: value for name, value in arrays.items() if value.ndim == 1}
    for name, value in arrays.items():
        if name != signal and value.ndim == 2 and value.shape[1] <= min(_MOST_COLUMNS, len(value)):
            lists |= {f"{name}.{number}": column for number, column in enumerate(value.T, start=1)}
    cell = signal.rpartition(".")[0]
    n_in_cell = sum(re.fullmatch(rf"{re.escape(cell)}\.\d+", name) is not None for name in arrays)

    rates = [
        name for name in _named(arrays, _RATE) if arrays[name].ndim == 0 and arrays[name].dtype.kind in "fiu"
    ]
    names = _channel_names(lists, shape)
    lists = {name: values for name, values in lists.items() if values is not names}
    keys: dict[str, Any] = {"signal": signal} if len(variables) > 1 else {}
    n_channels = min(shape) if names is None else len(names)
    n_samples = int(np.prod(shape)) // n_channels
    if n_in_cell and len(shape) == 2 and "signal" not in given and signal[len(cell) + 1 :].isdecimal():
        labels = _labels(lists, (n_in_cell,))
        keys |= {"signal": cell, **({"markers": labels} if labels else {}), "cue_offset": 0}
    elif len(shape) == 3:
        keys |= _trial_keys(lists, shape, None if names is None else n_channels)
    else:
        keys["axes"] = ["channels", "samples"] if shape[0] == n_channels else ["samples", "channels"]
        keys |= _event_keys(lists, n_samples, float(arrays[rates[0]]) if rates else None)
    if rates:
        keys["rate"] = arrays[rates[0]].item()
    if names is not None:
        keys["channels"] = names.astype(str).tolist()
    if given.keys() & {"events_file", "labels_file", "label"}:
        keys.pop("markers", None)
    if "events_file" in given:
        keys = {key: value for key, value in keys.items() if not key.startswith("onset")}
    return keys | given


def _named(arrays: dict[str, np.ndarray], pattern: str) -> list[str]:
    return [name for name in arrays if re.fullmatch(pattern, name.rpartition(".")[2], re.IGNORECASE)]


def _channel_names(lists: dict[str, np.ndarray], shape: tuple[int, ...]) -> np.ndarray | None:
    fitting = {
        name: values
        for name, values in lists.items()
        if values.dtype.kind in "US" and len(values) in shape and len(set(values)) == len(values)
    }
    with_sites = [name for name, values in fitting.items() if any(map(standard_position, values.astype(str)))]
    return next((fitting[name] for name in with_sites + _named(fitting, _CHANNELS)), None)


def _labels(lists: dict[str, np.ndarray], lengths: tuple[int, ...]) -> str | None:
    """The list of a few recurring values that has one of the lengths, best one that is named like labels."""
    fitting = {
        name: values
        for name, values in lists.items()
        if len(values) in lengths and 1 < len(np.unique(values)) <= min(_MOST_CLASSES, len(values) - 1)
    }
    return next(iter([*_named(fitting, _MARKERS), *fitting]), None)


def _trial_keys(
    lists: dict[str, np.ndarray], shape: tuple[int, ...], n_channels: int | None
) -> dict[str, Any]:
    labels = _labels(lists, shape)
    axes = dict.fromkeys(range(3), "")
    for axis, length in (("trials", len(lists[labels]) if labels else None), ("channels", n_channels)):
        if free := [index for index in axes if not axes[index] and shape[index] == length]:
            axes[free[0]] = axis
    unnamed = [axis for axis in ("channels", "trials", "samples") if axis not in axes.values()]
    by_length = sorted((index for index in axes if not axes[index]), key=lambda index: shape[index])
    axes |= dict(zip(by_length, unnamed, strict=True))
    return {"axes": list(axes.values()), **({"markers": labels} if labels else {}), "cue_offset": 0}


def _event_keys(lists: dict[str, np.ndarray], n_samples: int, rate_hz: float | None) -> dict[str, Any]:
    rising = {
        name: values
        for name, values in lists.items()
        if values.dtype.kind in "fiu" and 1 < len(values) < n_samples and (values[1:] >= values[:-1]).all()
    }
    for onsets in [*_named(rising, _ONSETS), *rising]:
        if labels := _labels({name: lists[name] for name in lists if name != onsets}, (len(rising[onsets]),)):
            last = rising[onsets][-1]
            is_seconds = last <= n_samples / rate_hz if rate_hz else (rising[onsets] % 1).any()
            unit = "seconds" if is_seconds else "samples" if last <= n_samples else "milliseconds"
            return {"markers": labels, "onsets": onsets, "onset_unit": unit}
    codes = _labels(lists, (n_samples,))
    return {"markers": codes} if codes else {}


def guess_events(recording: Recording) -> dict[str, str]:
    """Markers whose names tell a class, or else the two that look most like the cues of two classes."""
    names = np.array(recording.marker_names)
    times_s = {
        name: recording.marker_samples[names == name] / recording.rate_hz
        for name in set(recording.marker_names)
    }
    frequent = sorted(times_s, key=lambda name: (-len(times_s[name]), len(name), name))[: 2 * _MOST_CLASSES]
    events: dict[str, str] = {}
    for label, pattern in _CLASS_WORDS.items():
        fitting = [
            name for name in frequent if name not in events and re.search(pattern, name, re.IGNORECASE)
        ]
        events |= dict.fromkeys(fitting[:1], label)
    if len(events) >= 2:
        return events

    def likeness(pair: tuple[str, str]) -> float:
        fewer, more = sorted(len(times_s[name]) for name in pair)
        return fewer**2 / more * (1 + (SequenceMatcher(None, *pair).ratio() >= 0.5))

    def are_apart(pair: tuple[str, str]) -> bool:
        steps_s = np.diff(np.sort(np.concatenate([times_s[name] for name in pair])))
        return bool(np.quantile(steps_s, 0.25) >= _SHORTEST_TRIAL_S)

    best = max(filter(are_apart, combinations(frequent, 2)), key=likeness, default=None)
    return dict(zip(sorted(best), ("left_hand", "right_hand"), strict=True)) if best else {}
