"""The transforms, against other people's implementations and against tones whose answer is known."""

import mne
import numpy as np
import pytest
import pywt
from scipy import signal, stats

from decoder.features.blinks import without_blinks
from decoder.features.covariance import covariances
from decoder.features.references import common_average, laplacian
from decoder.features.statistics import beta_packet, shape_statistics, spectrum_statistics
from decoder.pipelines import band_power, family, hand

RATE_HZ = 120.0


def tone(hz, amplitude=1.0, rate_hz=RATE_HZ, duration_s=2.0):
    return amplitude * np.sin(2 * np.pi * hz * np.arange(round(duration_s * rate_hz)) / rate_hz)


@pytest.fixture
def random():
    return np.random.default_rng(0)


def test_csp_rows_are_those_of_mne(random):
    labels = np.arange(60) % 2
    gains = np.where(labels[:, None], np.geomspace(0.5, 2, 6), np.geomspace(2, 0.5, 6))
    mixing = np.eye(6) + 0.2 * random.normal(size=(6, 6))
    windows = mixing @ (gains[..., None] * random.normal(size=(60, 6, 240)))
    windows /= np.sqrt(np.square(windows).sum(axis=(1, 2), keepdims=True))  # so that MNE's are trace-normalised too
    with mne.use_log_level("error"):
        theirs = mne.decoding.CSP(4, component_order="alternate").fit(windows, labels).filters_[[0, 2, 3, 1]]
    ours = family.pairwise_csp(covariances(windows), labels, 4)
    cosines = (ours * theirs).sum(axis=1) / np.linalg.norm(ours, axis=1) / np.linalg.norm(theirs, axis=1)
    assert np.abs(cosines).min() > 0.995


def test_wavelet_magnitude_is_that_of_mne(random):
    rows = random.normal(size=(1, 2, 240))
    theirs = mne.time_frequency.tfr_array_morlet(rows, RATE_HZ, list(family.CWT_HZ), 6, zero_mean=False)
    ours = family.magnitudes(rows, "cwt", 240)
    np.testing.assert_allclose(ours[..., 60:180], np.abs(theirs[..., 60:180]) / np.sqrt(2), atol=1e-3)


def test_stockwell_is_its_definition_in_the_frequency_domain(random):
    row = random.normal(size=240)
    spectrum, offsets_hz = np.fft.fft(row), np.fft.fftfreq(240, 1 / RATE_HZ)
    voices = [np.roll(spectrum, -round(2 * hz)) * np.exp(-2 * (np.pi * offsets_hz / hz) ** 2) for hz in range(8, 29)]
    ours = family.magnitudes(row[None, None], "stockwell", 240)[0, 0]
    np.testing.assert_allclose(ours[:, 70:170], np.abs(np.fft.ifft(voices))[:, 70:170], atol=1e-4)


@pytest.mark.parametrize("hz", [8, 15, 28])
def test_stockwell_gives_half_a_tones_amplitude_at_its_frequency(hz):
    middle = family.magnitudes(tone(hz, 6.0)[None, None], "stockwell", 5)[0, 0, :, 2]
    assert family.STOCKWELL_HZ[middle.argmax()] == hz
    assert middle.max() == pytest.approx(3.0, rel=1e-3)


def test_band_power_is_mnes_from_half_a_second_to_one_and_a_half(random):
    windows = random.normal(size=(2, 3, 256)) * np.linspace(0.2, 3, 256)
    theirs = [
        mne.time_frequency.tfr_array_morlet(windows, 128, band, 7, output="power")[..., 64:192].mean(axis=(2, 3)) / 2
        for band in (np.arange(8, 13.6, 0.5), np.arange(14, 31))
    ]
    np.testing.assert_allclose(band_power.describe(windows)["power"], np.log(np.hstack(theirs)), atol=0.01)


def test_packet_is_the_third_band_of_pywavelets(random):
    row = random.normal(size=192)
    np.testing.assert_allclose(beta_packet(row), pywt.WaveletPacket(row, "db2").get_level(3, "freq")[2].data)
    energies = {hz: np.square(beta_packet(tone(hz, rate_hz=128))).sum() for hz in range(4, 64, 8)}
    assert max(energies, key=energies.get) == 20


def test_spectrum_statistics_of_three_tones():
    row = sum(tone(hz, amplitude, 128, 1.5) for hz, amplitude in ((10, 2), (20, 3**0.5), (26, 1)))
    shares = np.r_[0.5, 0.375, 0.125, np.zeros(31)]  # 8-30 Hz has 34 bins
    expected = [0.375, 20, shares.mean(), shares.std(), shares.var(), 0.5, 0.5, stats.entropy([3, 1], base=2)]
    np.testing.assert_allclose(spectrum_statistics(row, 128), expected, atol=1e-9)


def test_shape_statistics_of_a_short_series():
    row = np.array([0.0, 10, 2, -4, 4, 0])
    expected = [10, -4, 2, 20 / 6, row.std(), stats.kurtosis(row), stats.skew(row), row.std() / 14, 136 / 6, 7.2, 4, 2]
    np.testing.assert_allclose(shape_statistics(row), expected)


def test_equiripple_filter_passes_8_to_30_hz():
    gains = np.abs(signal.freqz(hand.equiripple(128), worN=[0, 3, 8, 15, 30, 35, 50], fs=128)[1])
    np.testing.assert_allclose(gains, [0, 0, 1, 1, 1, 0, 0], atol=0.02)


def test_references():
    channels = ("C3", "O1", "FC3", "C5", "Ch1", "C1", "CP3", "Cz")
    np.testing.assert_allclose(laplacian(channels, ["C3"]), [[1, 0, -0.25, -0.25, 0, -0.25, -0.25, 0]])
    np.testing.assert_allclose(common_average(channels[:4], ["O1"]), [[-0.25, 0.75, -0.25, -0.25]])


@pytest.mark.parametrize("pattern", [(0.2, 1, 1, 0.2), (-1, 0.3, 0.3, -1)], ids=["forehead", "ears"])
def test_the_blink_component_is_found_and_nothing_else_is_removed(pattern, random):
    mixing = random.normal(size=(4, 3))
    brain = mixing @ random.uniform(-15, 15, size=(40, 3, 100))
    blinks = np.array([np.roll(np.r_[np.hanning(10), np.zeros(90)], at) for at in random.integers(90, size=40)])
    cleaning = without_blinks(brain + 150 * np.array(pattern)[:, None] * blinks[:, None], 32, seed=0)
    assert np.abs(cleaning @ pattern).max() < 0.05
    np.testing.assert_allclose(cleaning @ mixing, mixing, atol=0.25)
    np.testing.assert_array_equal(without_blinks(brain, 32, seed=0), np.eye(4))
