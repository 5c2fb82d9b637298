"""Comparing two recordings of the same music."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.io import wavfile

RATE_HZ = 48_000
WINDOW = RATE_HZ // 10
# Anything quieter counts as this loud, and has no pitch.
FLOOR_DB = -60.0
# Padding a window to this length puts the spectrum's bins under 1 Hz apart.
SPECTRUM_SIZE = 1 << 16

# Left and right, each a row.
Audio = NDArray[np.float64]


def read_wav(path: Path) -> Audio:
    rate_hz, samples = wavfile.read(path)
    if rate_hz != RATE_HZ or samples.dtype.kind != "f":
        raise ValueError(f"{path} holds {samples.dtype} at {rate_hz} Hz")
    return np.asarray(samples, dtype=np.float64).T


def assert_sounds_like(played: Audio, expected: Audio) -> None:
    loudness, pitch = loudness_error_db(played, expected), pitch_error_cents(played, expected)
    print(f"within {loudness:.2f} dB and {pitch:.2f} cents")
    assert loudness <= 1 and pitch <= 5, f"{loudness:.2f} dB and {pitch:.1f} cents off"


def level_db(audio: Audio) -> float:
    return float(10 * np.log10(np.mean(audio**2) + 1e-20))


def level_error_db(played: Audio, expected: Audio) -> float:
    """Over the whole length, on the worse side."""
    _require_sound(played, expected)
    return max(abs(level_db(own) - level_db(other)) for own, other in zip(played, expected))


def loudness_error_db(played: Audio, expected: Audio) -> float:
    """In the worst 100 ms of either side."""
    return max(
        abs(max(level_db(own), FLOOR_DB) - max(level_db(other), FLOOR_DB))
        for window, expected_window in _windows(played, expected)
        for own, other in zip(window, expected_window)
    )


def pitch_error_cents(played: Audio, expected: Audio) -> float:
    """How far the strongest partial is from where it should be, in the worst 100 ms."""
    errors = []
    for window, expected_window in _windows(played, expected):
        if level_db(expected_window) > FLOOR_DB:
            expected_hz = strongest_hz(expected_window)
            # Of two partials that are nearly as strong, either may win by chance.
            nearest = np.abs(np.log2(_strong_partials_hz(window, 0.7) / expected_hz)).min()
            errors.append(1200 * float(nearest))
    return max(errors)


def strongest_hz(audio: Audio) -> float:
    return float(_strong_partials_hz(audio, 1.0)[0])


def _strong_partials_hz(audio: Audio, share: float) -> NDArray[np.float64]:
    """The audible peaks with at least that share of the strongest one's power."""
    spectra = np.fft.rfft(audio * np.hanning(audio.shape[1]), SPECTRUM_SIZE)
    power = np.log((np.abs(spectra) ** 2).sum(axis=0) + 1e-30)
    bins = np.arange(20 * SPECTRUM_SIZE // RATE_HZ, len(power) - 1)
    peaks = bins[(power[bins] > power[bins - 1]) & (power[bins] >= power[bins + 1])]
    if len(peaks) == 0:
        return np.array([np.inf])
    peaks = peaks[power[peaks] >= power[peaks].max() + np.log(share)]
    below, at, above = power[peaks - 1], power[peaks], power[peaks + 1]
    between = 0.5 * (below - above) / (below - 2 * at + above)
    return np.asarray((peaks + between) * RATE_HZ / SPECTRUM_SIZE, dtype=np.float64)


def _windows(played: Audio, expected: Audio) -> list[tuple[Audio, Audio]]:
    _require_sound(played, expected)
    starts = range(0, expected.shape[1] - WINDOW + 1, WINDOW)
    return [(played[:, at : at + WINDOW], expected[:, at : at + WINDOW]) for at in starts]


def _require_sound(played: Audio, expected: Audio) -> None:
    if played.shape != expected.shape or not np.isfinite(played).all():
        raise ValueError(f"{played.shape} samples for {expected.shape}, or some are not finite")
    if np.abs(expected).max() < 0.01:
        raise ValueError("there is nothing to hear")
