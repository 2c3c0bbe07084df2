import math

import numpy as np
import pytest
import torch
from PIL import Image

from decoder.messages import no_progress
from decoder.pipelines import network, registry
from decoder.pipelines.full_cnn import FullNetwork
from decoder.pipelines.network import Network

TINY = Network((10, 10), filters=2, dropout=0.0, batch=8, epochs=7)
MAPS, LABELS = np.random.default_rng(0).random((16, 10, 10), dtype=np.float32), np.arange(16) % 2


def test_full_size_layers():
    hidden, shapes, layers = torch.zeros(1, 1, 22, 100), [], FullNetwork(4)
    for layer in layers:
        hidden = layer(hidden)
        shapes.append(tuple(hidden.shape[1:]))
    assert shapes == [(128, 19, 97), (128, 16, 94), (128, 16, 94), (128, 13, 91), (128 * 13 * 91,), (4,)]
    kept = layers[2](torch.ones(100_000))
    assert (kept > 0).float().mean() == pytest.approx(0.07, abs=0.005)
    assert kept.max() == pytest.approx(1 / 0.07)
    assert layers[1][0].weight.abs().max().item() == pytest.approx(math.sqrt(6 / (2 * 128 * 9)), rel=1e-3)


def test_the_setting_chooses_the_full_recipe_and_it_says_how_long_it_takes():
    full, small = (registry.build(f"csp2-cwt-cnn:size={size}:scheme=monolithic") for size in ("full", "small"))
    head = full.learner.head
    assert (head.shape, head.filters, head.dropout, head.batch, head.epochs) == ((22, 100), 128, 0.93, 128, 60)
    assert small.learner.head.filters < 128
    groups = head.optimiser(FullNetwork(filters=1)).param_groups
    assert [(g["lr"], g["betas"], g["weight_decay"]) for g in groups] == [(5e-4, (0.19, 0.9), l2) for l2 in (1e-4, 0)]


def test_the_estimate_counts_every_module_and_epoch(monkeypatch):
    monkeypatch.setattr(network, "_window_time_s", lambda head: 0.01)
    assert registry.build("csp2-cwt-cnn:size=full").fit_time_s(400, 4) == pytest.approx(6 * 200 * 60 * 0.01)


def test_the_rate_falls_by_a_hundredth_every_three_epochs(monkeypatch):
    rates = []
    monkeypatch.setattr(torch.optim.Adam, "step", lambda self: rates.append(self.param_groups[0]["lr"]))
    TINY.fit(MAPS, LABELS, 0, no_progress)
    assert rates == pytest.approx(5e-4 * np.repeat([1, 0.99, 0.99**2], [6, 6, 2]))


def test_a_batch_in_pieces_learns_the_same_and_only_the_seed_changes_it(monkeypatch):
    whole, other = (TINY.fit(MAPS, LABELS, seed, no_progress)["5.weight"] for seed in (0, 1))
    monkeypatch.setattr(network, "PIECE_VALUES", 600)
    np.testing.assert_allclose(TINY.fit(MAPS, LABELS, 0, no_progress)["5.weight"], whole, atol=1e-5)
    assert not np.allclose(other, whole)


def test_resizing_is_pillows_bicubic():
    picture = np.random.default_rng(0).random((40, 240), dtype=np.float32)
    theirs = Image.fromarray(picture).resize((100, 22), Image.Resampling.BICUBIC)
    np.testing.assert_allclose(network.resized(picture[None], (22, 100))[0], theirs, atol=1e-4)
