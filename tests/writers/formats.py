"""Each writer saves a sample in a folder, and returns the entry of `recordings` that reads it."""

import edfio
import mne
import numpy as np
import pybv
from eeglabio import epochs as eeglab_epochs
from eeglabio import raw as eeglab_raw
from scipy.io import savemat

from tests.writers.binary import bci2000_bytes, gdf_bytes, neuroscan_bytes, save_matlab73, xdf_bytes
from tests.writers.sample import CLASS_OF_CODE, LEAD_S

WRITERS = {}
CUT_INTO_TRIALS = ("eeglab_epochs", "fif_epochs", "matlab73_trials", "npy_trials")


def writer(function):
    WRITERS[function.__name__.removeprefix("write_")] = function
    return function


def entry(path, spelled="{}", **keys):
    events = {spelled.format(code): label for code, label in CLASS_OF_CODE.items()}
    return {"path": str(path), "events": events, **keys}


def array_entry(path, sample, **keys):
    return entry(path, rate=sample.rate_hz, unit="uV", channels=list(sample.channels), **keys)


def events_of(sample):
    return zip(sample.cues / sample.rate_hz, sample.codes.tolist(), strict=True)


def edf_signals(sample, kind=edfio.EdfSignal):
    return [
        kind(row, sample.rate_hz, label=name, physical_dimension="uV", physical_range=(-327.68, 327.67))
        for name, row in zip(sample.channels, sample.signal_uv, strict=True)
    ]


def mne_raw(sample):
    info = mne.create_info(list(sample.channels), sample.rate_hz, "eeg")
    return mne.io.RawArray(sample.signal_uv * 1e-6, info, first_samp=1000, verbose="error")


def mne_events(sample):
    return np.column_stack([sample.cues, 0 * sample.cues, sample.codes])


def signal_rows(sample):
    return [[f"{value:.2f}" for value in row] for row in sample.signal_uv.T]


def save_table(path, rows, delimiter=",", preamble=""):
    path.write_text(preamble + "".join(delimiter.join(map(str, row)) + "\n" for row in rows), "utf-8")
    return path


@writer
def write_edf(sample, folder):
    annotations = [edfio.EdfAnnotation(time_s, None, str(code)) for time_s, code in events_of(sample)]
    patient = edfio.Patient(name="Secret_Name")
    edfio.Edf(edf_signals(sample), annotations=annotations, patient=patient).write(folder / "run.edf")
    return entry(folder / "run.edf")


@writer
def write_bdf(sample, folder):
    """BioSemi's status channel has the amplifier's state in its upper byte."""
    full_range = (-(2**23), 2**23 - 1)
    status = edfio.BdfSignal(
        (sample.trigger + 0x100000).astype(float), sample.rate_hz, label="Status", physical_range=full_range
    )
    edfio.Bdf([*edf_signals(sample, edfio.BdfSignal), status]).write(folder / "run.bdf")
    return entry(folder / "run.bdf")


@writer
def write_gdf1(sample, folder):
    (folder / "run.gdf").write_bytes(gdf_bytes(sample, 1.25))
    return entry(folder / "run.gdf")


@writer
def write_gdf2(sample, folder):
    (folder / "run.gdf").write_bytes(gdf_bytes(sample, 2.2))
    return entry(folder / "run.gdf")


@writer
def write_brainvision(sample, folder):
    pybv.write_brainvision(
        data=sample.signal_uv * 1e-6,
        sfreq=sample.rate_hz,
        ch_names=list(sample.channels),
        fname_base="run",
        folder_out=folder,
        events=np.column_stack([sample.cues, sample.codes]),
    )
    return entry(folder / "run.vhdr", "Stimulus/S{}")


@writer
def write_vamp(sample, folder):
    """BrainVision under other endings, with one more channel in the data than in the header."""
    keys = write_brainvision(sample, folder)
    values = np.fromfile(folder / "run.eeg", "<f4").reshape(-1, len(sample.channels))
    np.pad(values, ((0, 0), (0, 1))).tofile(folder / "run.eeg")
    header = (folder / "run.vhdr").rename(folder / "run.ahdr")
    header.write_bytes(header.read_bytes().replace(b"run.vmrk", b"run.amrk"))
    (folder / "run.vmrk").rename(folder / "run.amrk")
    return keys | {"path": str(header)}


@writer
def write_bci2000(sample, folder):
    running = np.ones_like(sample.trigger)
    states = {"Running": running, "TargetCode": sample.trigger, "ResultCode": np.roll(sample.trigger, 99)}
    (folder / "run.dat").write_bytes(bci2000_bytes(sample, states))
    return entry(folder / "run.dat")


@writer
def write_neuroscan(sample, folder):
    (folder / "run.cnt").write_bytes(neuroscan_bytes(sample))
    return entry(folder / "run.cnt")


@writer
def write_eeglab(sample, folder):
    annotations = [sample.codes.astype(str), sample.cues / sample.rate_hz, np.zeros(len(sample.cues))]
    path, names = folder / "run.set", list(sample.channels)
    eeglab_raw.export_set(str(path), sample.signal_uv * 1e-6, sample.rate_hz, names, annotations=annotations)
    return entry(path)


@writer
def write_eeglab_epochs(sample, folder):
    trials = sample.trials_uv * 1e-6
    last_s = (trials.shape[2] - 1) / sample.rate_hz - LEAD_S
    codes = {str(code): code for code in CLASS_OF_CODE}
    path, names = folder / "run.set", list(sample.channels)
    eeglab_epochs.export_set(
        str(path), trials, sample.rate_hz, mne_events(sample), -LEAD_S, last_s, names, codes
    )
    return entry(path)


@writer
def write_fif(sample, folder):
    raw = mne_raw(sample)
    raw.set_annotations(mne.Annotations(sample.cues / sample.rate_hz, 0, sample.codes.astype(str)))
    raw.save(folder / "run_raw.fif", verbose="error")
    return entry(folder / "run_raw.fif")


@writer
def write_fif_epochs(sample, folder):
    info = mne.create_info(list(sample.channels), sample.rate_hz, "eeg")
    epochs = mne.EpochsArray(sample.trials_uv * 1e-6, info, mne_events(sample), -LEAD_S, verbose="error")
    epochs.save(folder / "run-epo.fif", verbose="error")
    return entry(folder / "run-epo.fif")


def xdf_streams(sample, start_s=5000.0):
    eeg = {"name": "Amp", "type": "EEG", "rate": sample.rate_hz, "channels": sample.channels}
    eeg |= {"unit": "microvolts", "times": start_s + sample.times_s, "values": sample.signal_uv.T}
    cues = {"name": "Cues", "type": "Markers", "rate": 0, "values": list(map(str, sample.codes))}
    return [eeg, cues | {"times": start_s + sample.cues / sample.rate_hz}]


@writer
def write_xdf(sample, folder):
    (folder / "run.xdf").write_bytes(xdf_bytes(xdf_streams(sample)))
    return entry(folder / "run.xdf")


@writer
def write_bids(sample, folder):
    inner = folder / "sub-01" / "eeg"
    inner.mkdir(parents=True)
    edfio.Edf(edf_signals(sample)).write(inner / "sub-01_task-imagery_eeg.edf")
    events = [("onset", "duration", "trial_type"), *((time_s, 4, code) for time_s, code in events_of(sample))]
    save_table(inner / "sub-01_task-imagery_events.tsv", events, "\t")
    channels = [("name", "type", "units"), *((name, "EEG", "µV") for name in sample.channels)]
    save_table(inner / "sub-01_task-imagery_channels.tsv", channels, "\t")
    return entry(folder / "sub-01")


@writer
def write_matlab(sample, folder):
    variables = {"cnt": sample.signal_uv.T, "mrk": {"pos": sample.cues + 1.0, "y": sample.codes * 1.0}}
    variables["nfo"] = {"fs": float(sample.rate_hz), "clab": np.array(sample.channels, object)}
    savemat(folder / "run.mat", variables, do_compression=True)
    return array_entry(folder / "run.mat", sample, markers="mrk.y", onsets="mrk.pos", onset_unit="samples")


@writer
def write_matlab73_trials(sample, folder):
    variables = {"X": sample.trials_uv.T, "y": sample.codes * 1.0, "fs": float(sample.rate_hz)}
    save_matlab73(folder / "run.mat", variables | {"channels": list(sample.channels)})
    axes = ["samples", "channels", "trials"]
    return array_entry(folder / "run.mat", sample, axes=axes, markers="y", cue_offset=LEAD_S)


@writer
def write_npz(sample, folder):
    """In volts, which nothing states."""
    described = {"sfreq": sample.rate_hz, "ch_names": sample.channels}
    np.savez(folder / "run.npz", eeg=sample.signal_uv * 1e-6, stim=sample.trigger, **described)
    return array_entry(folder / "run.npz", sample, markers="stim") | {"unit": None}


@writer
def write_npy_trials(sample, folder):
    np.save(folder / "run.npy", sample.trials_uv)
    labels = str(save_table(folder / "labels.txt", sample.codes[:, None]))
    axes = ["trials", "channels", "samples"]
    return array_entry(folder / "run.npy", sample, axes=axes, labels_file=labels, cue_offset=LEAD_S)


@writer
def write_csv(sample, folder):
    columns = zip(sample.times_s, signal_rows(sample), sample.trigger, strict=True)
    rows = [(f"{time_s:.6f}", *values, code) for time_s, values, code in columns]
    return entry(save_table(folder / "run.csv", [("time", *sample.channels, "marker"), *rows]))


@writer
def write_tsv_with_events(sample, folder):
    path = save_table(folder / "run.tsv", [sample.channels, *signal_rows(sample)], "\t")
    events = save_table(folder / "events.csv", [("onset", "label"), *events_of(sample)])
    return entry(path, rate=sample.rate_hz, events_file=str(events))


@writer
def write_openbci(sample, folder):
    """Bluetooth delivers the samples in bursts, and the GUI stamps them on arrival."""
    preamble = f"%OpenBCI Raw EXG Data\n%Number of channels = 8\n%Sample Rate = {sample.rate_hz} Hz\n"
    header = ["Sample Index", *(f"EXG Channel {number}" for number in range(len(sample.channels)))]
    header += ["Accel Channel 0", "Other", "Other", "Timestamp", "Marker Channel", "Timestamp (Formatted)"]
    stamps_s = 1.7e9 + np.ceil(sample.times_s * 4) / 4
    codes = dict(zip(sample.cues.tolist(), sample.codes.tolist(), strict=True))
    rows = [
        (
            index % 256.0,
            *values,
            0.04,
            192.0,
            0.0,
            stamp_s,
            float(codes.get(index, 0)),
            "2023-11-14 22:13:20.000",
        )
        for index, (values, stamp_s) in enumerate(zip(signal_rows(sample), stamps_s, strict=True))
    ]
    path = save_table(folder / "OpenBCI-RAW.txt", [header, *rows], ", ", preamble)
    return entry(path, channels=list(sample.channels))


@writer
def write_openvibe(sample, folder):
    """Events are listed on the first row of their block of 32 samples, each cue after a fixation cross."""
    header = [
        f"Time:{sample.rate_hz}Hz",
        "Epoch",
        *sample.channels,
        "Event Id",
        "Event Date",
        "Event Duration",
    ]
    events = {
        cue // 32 * 32: (f"786:{code}", f"{time_s:.10f}:{time_s:.10f}", "0.0:0.0")
        for cue, (time_s, code) in zip(sample.cues, events_of(sample), strict=True)
    }
    rows = [
        (f"{time_s:.10f}", index // 32, *values, *events.get(index, ("", "", "")))
        for index, (time_s, values) in enumerate(zip(sample.times_s, signal_rows(sample), strict=True))
    ]
    return entry(save_table(folder / "run.csv", [header, *rows]))
