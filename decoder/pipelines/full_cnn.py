"""The full-size network that the compact one is measured against."""

import torch
from torch import nn

INPUT_SHAPE = (22, 100)
FILTERS = 128
DROPOUT = 0.93


class FullNetwork(nn.Sequential):
    """Logits (windows, outputs) of maps (windows, 1, 22, 100). The blocks give 19x97, 16x94 and 13x91."""

    def __init__(self, outputs: int = 2, filters: int = FILTERS, dropout: float = DROPOUT) -> None:
        height, width = (size - 9 for size in INPUT_SHAPE)
        super().__init__(
            _block(1, filters),
            _block(filters, filters),
            nn.Dropout(dropout),
            _block(filters, filters),
            nn.Flatten(),
            nn.Linear(filters * height * width, outputs),
        )
        for layer in self.modules():
            if isinstance(layer, nn.Conv2d | nn.Linear):
                nn.init.xavier_uniform_(layer.weight)
                nn.init.zeros_(layer.bias)

    def probabilities(self, maps: torch.Tensor) -> torch.Tensor:
        return self(maps).softmax(dim=1)


def _block(inputs: int, filters: int) -> nn.Sequential:
    return nn.Sequential(nn.Conv2d(inputs, filters, 3), nn.MaxPool2d(2, stride=1), nn.ReLU())
