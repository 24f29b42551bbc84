"""Read one recording: choose the format's reader, then take the steps that all formats share."""

from pathlib import Path

import numpy as np

from bci_classics.data.readers.edf import read_edf
from bci_classics.data.readers.gdf import read_gdf
from bci_classics.data.readers.guards import reading
from bci_classics.data.readers.kinds import channel_kind
from bci_classics.data.readers.triggers import add_trigger_markers
from bci_classics.data.readers.units import to_microvolts
from bci_classics.data.recording import Recording
from bci_classics.settings.recording import RecordingSettings
from bci_classics.text import marker_name


def read_recording(settings: RecordingSettings) -> Recording:
    """Read an entry that `expand_paths` gave."""
    path = Path(settings.path)
    with reading(path, path.suffix[1:].upper()):
        contents = (read_gdf if path.suffix.lower() == ".gdf" else read_edf)(settings)
        kinds = list(map(channel_kind, contents.channels, contents.types, contents.units))
        add_trigger_markers(contents, kinds)
        signal_uv, unit = to_microvolts(contents, kinds, settings.unit)
    markers = sorted(marker for marker in contents.markers if 0 <= marker.sample < contents.n_samples)
    return Recording(
        signal_uv=signal_uv,
        rate_hz=contents.rate_hz,
        channels=tuple(contents.channels),
        kinds=tuple("other" if kind == "trigger" else kind for kind in kinds),
        marker_samples=np.array([marker.sample for marker in markers], np.int64),
        marker_names=tuple(marker_name(marker.name) for marker in markers),
        breaks=tuple(start for start, _ in contents.stretches[1:]),
        unit=unit,
        notes=tuple(contents.notes),
    )
