"""The three-block network of the CSP and time-frequency family. Its defaults are the full size."""

import torch
from torch import nn

INPUT_SHAPE = (22, 100)
FILTERS = 128
DROPOUT = 0.93


class FullNetwork(nn.Sequential):
    """Logits (windows, outputs) of maps (windows, 1, 22, 100). The blocks give 19x97, 16x94 and 13x91.

    Weights and dropout are drawn from `generator`, since torch's global one is shared with every other thread.
    """

    def __init__(
        self,
        outputs: int = 2,
        filters: int = FILTERS,
        dropout: float = DROPOUT,
        shape: tuple[int, int] = INPUT_SHAPE,
        generator: torch.Generator | None = None,
    ) -> None:
        height, width = (size - 9 for size in shape)
        super().__init__(
            _block(1, filters),
            _block(filters, filters),
            _Dropout(dropout, generator),
            _block(filters, filters),
            nn.Flatten(),
            nn.Linear(filters * height * width, outputs),
        )
        for layer in self.modules():
            if isinstance(layer, nn.Conv2d | nn.Linear):
                nn.init.xavier_uniform_(layer.weight, generator=generator)
                nn.init.zeros_(layer.bias)

    def probabilities(self, maps: torch.Tensor) -> torch.Tensor:
        return self(maps).softmax(dim=1)


class _Dropout(nn.Dropout):
    def __init__(self, share: float, generator: torch.Generator | None) -> None:
        super().__init__(share)
        self._generator = generator

    def forward(self, hidden: torch.Tensor) -> torch.Tensor:
        if not self.training:
            return hidden
        return hidden * torch.empty_like(hidden).uniform_(generator=self._generator).ge_(self.p).div_(1 - self.p)


def _block(inputs: int, filters: int) -> nn.Sequential:
    return nn.Sequential(nn.Conv2d(inputs, filters, 3), nn.MaxPool2d(2, stride=1), nn.ReLU())
