"""A sample with more channels beside its EEG, in formats that can name any channel."""

import edfio
import mne
import numpy as np

from tests.writers.binary import xdf_bytes
from tests.writers.formats import entry, save_table

NAMING_FORMATS = ("csv", "bdf", "fif", "xdf", "npy")


def columns_of(sample):
    return dict(zip(sample.channels, sample.signal_uv, strict=True)) | {"Trigger": sample.trigger}


def write_columns(name, columns, rate_hz, folder):
    """Each column is a channel, which the file calls EEG where it calls it anything."""
    names, values = list(columns), np.array(list(columns.values()), float)
    path = folder / f"run_raw.{name}"
    if name == "csv":
        save_table(path, [names, *values.T.round(6).tolist()], preamble=f"Sample rate: {rate_hz} Hz\n")
    elif name == "bdf":
        # Records of one sample suit any length.
        signals = [
            edfio.BdfSignal(
                row, rate_hz, label=label[:16], physical_dimension="uV", physical_range=(-9e3, 9e3)
            )
            for label, row in zip(names, values, strict=True)
        ]
        edfio.Bdf(signals, data_record_duration=1 / rate_hz).write(path)
    elif name == "fif":
        is_eeg = np.array([label.isalnum() and len(label) < 4 for label in names])
        values[is_eeg] *= 1e-6
        mne.io.RawArray(values, mne.create_info(names, rate_hz, "eeg"), verbose="error").save(
            path, verbose="error"
        )
    elif name == "xdf":
        times_s = 100 + np.arange(values.shape[1]) / rate_hz
        stream = {"name": "Amp", "type": "EEG", "rate": rate_hz, "channels": names}
        path.write_bytes(xdf_bytes([stream | {"times": times_s, "values": values.T}]))
    else:
        np.save(path, values)
        return entry(path, rate=rate_hz, channels=names)
    return entry(path)
