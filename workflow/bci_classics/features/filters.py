"""Band-pass filters. The FIR ones use NumPy alone, since importing scipy.signal costs a job a second."""

from collections.abc import Iterator
from copy import copy
from functools import partial

import numpy as np

from bci_classics.data.trials import Trials
from bci_classics.errors import UnmetNeed
from bci_classics.features.covariance import trial_covariances
from bci_classics.features.epochs import cut


def require_below_nyquist(frequency_hz: float, rate_hz: float) -> None:
    if frequency_hz >= rate_hz / 2:
        raise UnmetNeed(f"needs frequencies up to {frequency_hz:g} Hz, but is sampled at {rate_hz:g} Hz")


def hamming_taps(band_hz: tuple[float, float], rate_hz: float, n_taps: int) -> np.ndarray:
    """A windowed-sinc band-pass with gain 1 at the band's centre."""
    require_below_nyquist(band_hz[1], rate_hz)
    low, high = 2 * np.array(band_hz) / rate_hz
    lags = np.arange(n_taps) - (n_taps - 1) / 2
    taps = (high * np.sinc(high * lags) - low * np.sinc(low * lags)) * np.hamming(n_taps)
    return taps / np.sum(taps * np.cos(np.pi * lags * (low + high) / 2))


def one_second_taps(band_hz: tuple[float, float], rate_hz: float) -> np.ndarray:
    """A band-pass of one second, and of odd length so that it can be centred."""
    return hamming_taps(band_hz, rate_hz, 2 * round(rate_hz / 2) + 1)


def forward_backward(taps: np.ndarray) -> np.ndarray:
    """The one filter that equals running `taps` forwards and then backwards."""
    return np.convolve(taps, taps[::-1])


def short_taps(band_hz: tuple[float, float], rate_hz: float, length_s: float = 20 / 128) -> np.ndarray:
    """The band-pass of Ramoser et al. (2000): 20 points at 128 Hz, forwards and backwards."""
    return forward_backward(hamming_taps(band_hz, rate_hz, max(3, round(length_s * rate_hz))))


def convolve(padded: np.ndarray, taps: np.ndarray) -> np.ndarray:
    """Filter along the last axis, which loses `len(taps) // 2` samples at each end."""
    n_samples = padded.shape[-1]
    size = -(-n_samples // 64) * 64  # A length with small factors keeps the FFT quick.
    filtered = np.fft.irfft(np.fft.rfft(padded, size) * np.fft.rfft(taps, size), size)
    return filtered[..., len(taps) - 1 : n_samples]


def filtered_epochs(
    trials: Trials, window_s: tuple[float, float], taps: np.ndarray, *, stop_at_cue: bool = False
) -> Iterator[np.ndarray]:
    """Each trial's window as (channels, samples), filtered without delay."""
    for padded in cut(trials, window_s, len(taps) // 2, stop_at_cue=stop_at_cue):
        yield convolve(padded, taps)


def band_covariances(
    trials: Trials, window_s: tuple[float, float], taps: np.ndarray, *, stop_at_cue: bool = False
) -> np.ndarray:
    """(trials, channels, channels) of the filtered windows."""
    epochs = filtered_epochs(trials, window_s, taps, stop_at_cue=stop_at_cue)
    return np.concatenate([trial_covariances(epoch[None]) for epoch in epochs])


class Butterworth:
    """A causal band-pass that goes on, with each chunk of (channels, samples), where the last one ended."""

    def __init__(self, band_hz: tuple[float, float], rate_hz: float, n_channels: int, order: int) -> None:
        from scipy.signal import butter, sosfilt

        require_below_nyquist(band_hz[1], rate_hz)
        self._filter = partial(sosfilt, butter(order, band_hz, "bandpass", fs=rate_hz, output="sos"))
        self._state = np.zeros((order, n_channels, 2))

    def feed(self, chunk: np.ndarray) -> np.ndarray:
        filtered, self._state = self._filter(chunk, zi=self._state)
        return filtered


def butterworth(trials: Trials, band_hz: tuple[float, float], causal: bool) -> np.ndarray:
    """(channels, samples): each span through a fourth-order band-pass, and back unless `causal`."""
    at_rest = Butterworth(band_hz, trials.rate_hz, len(trials.signal_uv), order=4)
    filtered = np.zeros(trials.signal_uv.shape)
    for start, stop in trials.spans:
        forwards = copy(at_rest).feed(trials.signal_uv[:, start:stop])
        filtered[:, start:stop] = forwards if causal else copy(at_rest).feed(forwards[:, ::-1])[:, ::-1]
    return filtered


def downsample(signal: np.ndarray, n_samples: int) -> np.ndarray:
    """Shorten the last axis to `n_samples` by dropping the frequencies that no longer fit."""
    spectrum = np.fft.rfft(signal)[..., : (n_samples + 1) // 2]
    return np.fft.irfft(spectrum, n_samples) * n_samples / signal.shape[-1]
