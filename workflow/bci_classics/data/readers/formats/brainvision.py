"""BrainVision, through MNE, after the checks for a cut file that MNE does not make."""

from pathlib import Path

from bci_classics.data.readers.companions import brainvision_header
from bci_classics.data.readers.contents import Contents
from bci_classics.data.readers.formats.mne_raw import from_raw
from bci_classics.data.readers.guards import COPY_AGAIN, check_bytes, check_shape, cut_short
from bci_classics.errors import InputError
from bci_classics.settings.recording import MICROVOLTS, RecordingSettings, voltage_unit

_BRAINVISION_BYTES = {"INT_16": 2, "INT_32": 4, "IEEE_FLOAT_32": 4}


def read_brainvision(settings: RecordingSettings) -> Contents:
    import mne

    path = Path(settings.path)
    header = brainvision_header(path)
    _check_brainvision(path, header)
    raw = mne.io.read_raw_brainvision(path, verbose="error")
    contents = from_raw(raw)
    for row in range(len(contents.channels)):
        # MNE has converted to volts, which would hide the stored unit from the `unit` key.
        stored = "".join(header.get(f"Ch{row + 1}", "").split(",")[3:4]).strip() or "µV"
        contents.units[row] = stored
        if unit := voltage_unit(stored):
            contents.signal[row] *= MICROVOLTS["V"] / MICROVOLTS[unit]
    if header.get("MarkerFile"):
        # `raw` has dropped the markers past its end, which are the sign of a cut data file.
        marks = mne.read_annotations(path.parent / header["MarkerFile"], sfreq=contents.rate_hz)
        last = round(marks.onset.max(initial=0) * contents.rate_hz)
        if last > contents.n_samples + 1:
            raise cut_short(contents.n_samples, last, "samples that its markers need")
    return contents


def _check_brainvision(path: Path, header: dict[str, str]) -> None:
    if not {"DataFile", "NumberOfChannels", "SamplingInterval"} <= header.keys():
        raise InputError(f"it is not a complete BrainVision header. {COPY_AGAIN}")
    for key in ("DataFile", "MarkerFile"):
        if header.get(key) and not (path.parent / header[key]).is_file():
            raise InputError(
                f'it needs "{header[key]}" beside it. If the files were renamed, correct {key} in the header.'
            )
    size, n_channels = (path.parent / header["DataFile"]).stat().st_size, int(header["NumberOfChannels"])
    check_bytes(size)
    check_shape(n_channels, size and 1)
    if header.get("DataFormat") == "BINARY" and header.get("BinaryFormat") in _BRAINVISION_BYTES:
        n_samples, rest = divmod(size, n_channels * _BRAINVISION_BYTES[header["BinaryFormat"]])
        expected = int(header.get("DataPoints") or n_samples + bool(rest))
        if n_samples < expected:
            raise cut_short(n_samples, expected, f"samples in {header['DataFile']}")
