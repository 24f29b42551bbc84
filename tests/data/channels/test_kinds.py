import mne
import pytest

from bci_classics.data.channels.kinds import channel_kind

NAMES = {
    "eeg": ["EEG C3-REF", "C3..", "+C3a-C3p", "Ch 1", "E17", "EXG Channel 0", "AF7-LE", "EEG.T7", "A12", "3"],
    "eog": ["EOG-left", "HEOG", "vEOG", "VEOGb", "EOG:ch01", "EEG LOC-REF", "LeftEye", "IEOG", "SEOG"],
    "trigger": [
        "STI 014",
        "Status",
        "TRIGGER",
        "Marker Channel",
        "Event Id",
        "label",
        "STIM",
        "MarkerValueInt",
    ],
    "other": [
        *("EMG1", "ECG", "EKG-REF", "EXG3", "Accel Channel 0", "AccX", "ACC_Y", "Gyro Z", "x_dir", "AUX1"),
        *(
            "Sample Index",
            "COUNTER",
            "Timestamp (Formatted)",
            "TimeStamp",
            "Battery",
            "CQ.AF3",
            "Resp",
            "GSR1",
        ),
        *("CMS", "DRL", "GND", "POL DC01", "cursor_x", "targetx", "CursorPosX"),
    ],
}


@pytest.mark.parametrize("kind", NAMES)
def test_names_as_amplifiers_spell_them(kind):
    assert {name: channel_kind(name) for name in NAMES[kind]} == dict.fromkeys(NAMES[kind], kind)


@pytest.mark.parametrize("cap", ["spherical_1005", "biosemi256", "GSN-HydroCel-257", "easycap-M10"])
def test_no_electrode_of_a_known_cap_is_taken_for_something_else(cap):
    assert [
        name for name in mne.channels.make_standard_montage(cap).ch_names if channel_kind(name) != "eeg"
    ] == []


@pytest.mark.parametrize(
    ("name", "declared", "unit", "kind"),
    [
        ("Fp1", "VEOG", "", "eog"),
        ("C3", "emg", "uV", "other"),
        ("HEOG", "eeg", "V", "eog"),
        ("S1", "", "mmHg", "other"),
    ],
)
def test_type_and_unit_are_heard_too(name, declared, unit, kind):
    assert channel_kind(name, declared, unit) == kind
