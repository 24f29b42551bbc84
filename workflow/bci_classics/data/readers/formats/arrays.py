"""MATLAB and NumPy arrays, continuous or cut into trials."""

from pathlib import Path

import numpy as np

from bci_classics.data.readers.contents import Contents, Marker, end_to_end, index_of, numbered
from bci_classics.data.readers.guards import UnknownRate, check_shape
from bci_classics.data.readers.side_files import events_from_variables
from bci_classics.data.readers.triggers import markers_from_codes
from bci_classics.data.readers.variables import (
    UNLABELLED,
    Variables,
    as_labels,
    describe,
    only_variable,
    pick,
    read_variables,
)
from bci_classics.errors import InputError
from bci_classics.settings.recording import RecordingSettings


def read_arrays(settings: RecordingSettings) -> Contents:
    path = Path(settings.path)
    variables = read_variables(path)
    name = settings.signal or only_variable(variables, (2, 3), "signal")
    trials = _as_trials(pick(variables, name, "signal"), name, settings.axes)
    n_trials, n_channels, trial_samples = trials.shape
    check_shape(n_channels, n_trials * trial_samples)
    if settings.rate is None:
        raise UnknownRate(settings.path)
    is_named = settings.channels and len(settings.channels) == n_channels
    names = list(settings.channels or ()) if is_named else numbered(n_channels)
    contents = Contents(end_to_end(trials).astype(np.float32), settings.rate, names)
    if n_trials > 1:
        contents.cut_into_trials(trial_samples)
        contents.markers = [Marker(start, UNLABELLED) for start in contents.trial_starts]
    if not settings.events_file:
        _add_markers(contents, variables, settings)
    return contents


def _as_trials(array: np.ndarray, name: str, axes: tuple[str, ...] | None) -> np.ndarray:
    """(trials, channels, samples). A continuous signal is one trial."""
    if array.dtype.kind not in "fiu" or array.ndim not in (2, 3):
        raise InputError(
            f'"{name}" is {describe(array)}, not numbers in two or three axes. Name the EEG with `signal`.'
        )
    if axes is None and array.ndim == 2:
        axes = ("channels", "samples") if array.shape[0] <= array.shape[1] else ("samples", "channels")
    if axes is None or len(axes) != array.ndim:
        example = "[trials, channels, samples]" if array.ndim == 3 else "[samples, channels]"
        raise InputError(
            f'"{name}" is {describe(array)}. Name its {array.ndim} axes, as in `axes: {example}`.'
        )
    if array.ndim == 2:
        array, axes = array[np.newaxis], ("trials", *axes)
    return array.transpose([axes.index(axis) for axis in ("trials", "channels", "samples")])


def _add_markers(contents: Contents, variables: Variables, settings: RecordingSettings) -> None:
    name = settings.own_markers
    if settings.onsets:
        contents.markers = events_from_variables(contents, variables, Path(settings.path), name, settings)
    elif name is None or (
        index_of(name, list(variables)) is None and index_of(name, contents.channels) is not None
    ):
        return
    else:
        contents.markers = _markers_by_length(contents, pick(variables, name, "markers"), name)
    contents.marker_source = name


def _markers_by_length(contents: Contents, values: np.ndarray, name: str) -> list[Marker]:
    if contents.trial_starts and values.shape == (len(contents.trial_starts),):
        return list(map(Marker, contents.trial_starts, as_labels(values, "markers")))
    if values.shape == (contents.n_samples,) and values.dtype.kind in "fiub":
        return markers_from_codes(values)
    if contents.trial_starts:
        needed = f"each of the {len(contents.trial_starts)} trials. Check `markers` and `axes`"
    else:
        needed = f"each of the {contents.n_samples} samples. If it has one for each cue, set `onsets` too"
    raise InputError(f'"{name}" is {describe(values)}, not one value for {needed}.')
