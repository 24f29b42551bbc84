"""Mains hum as a clock: at the true sampling rate it lies at 50 or 60 Hz."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

COMMON_RATES_HZ = (100, 125, 128, 160, 200, 250, 256, 500, 512, 1000, 1024, 2000, 2048, 4000, 4096, 5000)
USUAL_RATES_HZ = (*COMMON_RATES_HZ, 220, 240, 300, 400, 600, 1200, 1600, 2400, 2500, 4800)
"""The common ones come first, because 50 Hz at 250 Hz and 60 Hz at 300 Hz give the same samples."""

_MAINS_HZ = (50, 60)
_TOLERANCE_HZ = 0.3
_LOWEST_LINE_HZ = 23
"""Below it lie the brain's own rhythms."""
_WINDOW_S, _N_WINDOWS, _N_CHANNELS = 4, (5, 40), 8
_PROMINENCE = 8
"""A line's power over that of the frequencies beside it."""


@dataclass(frozen=True)
class Lines:
    """The narrow peaks of a spectrum, in cycles per sample, the strongest first."""

    cycles: tuple[float, ...]

    def confirm(self, rate_hz: float) -> bool:
        return any(_is_hum(line * rate_hz, rate_hz, 1) for line in self.cycles)

    def better_rate_hz(self, rate_hz: float) -> int | None:
        """A usual rate at which the strongest line is mains hum, if none is at the given rate."""
        if not self.cycles or self.confirm(rate_hz):
            return None
        line = self.cycles[0]
        if any(_is_hum(line * rate_hz, rate_hz, harmonic) for harmonic in (2, 3)):
            return None
        fitting = (
            usual
            for usual in USUAL_RATES_HZ
            if 0.45 < usual / rate_hz < 2.2
            and any(abs(line * usual - hz) < _TOLERANCE_HZ for hz in _MAINS_HZ)
        )
        return next(fitting, None)


def _is_hum(line_hz: float, rate_hz: float, harmonic: int) -> bool:
    """Hum above half the rate is folded back."""
    folded_hz = (abs(harmonic * hz - round(harmonic * hz / rate_hz) * rate_hz) for hz in _MAINS_HZ)
    return any(abs(line_hz - hz) < _TOLERANCE_HZ * harmonic for hz in folded_hz)


def find_lines(signal: np.ndarray, rows: list[int], rate_hz: float) -> Lines:
    """Lines that most of the given rows of (channels, samples) share. The rate need only be roughly right."""
    length = round(_WINDOW_S * rate_hz)
    if not rows or rate_hz < 3 * _LOWEST_LINE_HZ or signal.shape[1] < _N_WINDOWS[0] * length:
        return Lines(())
    n_windows = min(signal.shape[1] // length, _N_WINDOWS[1])
    starts = np.linspace(0, signal.shape[1] - length, n_windows).astype(int)
    rows = rows[:: -(-len(rows) // _N_CHANNELS)]
    windows = np.array([signal[rows, start : start + length] for start in starts], float)
    steps = np.nan_to_num(np.diff(windows), posinf=0, neginf=0)
    spectra = np.abs(np.fft.rfft(steps * np.hanning(length - 1), length)) ** 2
    power = np.median(spectra, axis=0)[:, : _WINDOW_S * 150]
    reach = 3 * _WINDOW_S
    beside = sliding_window_view(np.pad(power, ((0, 0), (reach, reach)), "reflect"), 2 * reach + 1, axis=1)
    prominence = np.median(power / np.maximum(np.median(beside, axis=2), np.finfo(float).tiny), axis=0)
    prominence[: _LOWEST_LINE_HZ * _WINDOW_S] = 0
    is_top = prominence == sliding_window_view(np.pad(prominence, reach), 2 * reach + 1).max(axis=1)
    peaks = sorted(np.flatnonzero(is_top & (prominence > _PROMINENCE)), key=lambda peak: -prominence[peak])
    around = (np.arange(len(prominence))[peak - 1 : peak + 2] for peak in peaks)
    return Lines(tuple(float(np.average(bins, weights=prominence[bins])) / length for bins in around))
