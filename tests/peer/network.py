"""Skip-WaveNet on VGG-16 with the db2 wavelet, from the weights of a model file."""

import math
from pathlib import Path

import torch
from safetensors.torch import load_file
from torch import Tensor
from torch.nn import functional

DEPTHS = [2, 2, 3, 3, 3]


class Network(torch.nn.Module):
    def __init__(self, model: Path, channels_last: bool) -> None:
        super().__init__()
        self.layout = torch.channels_last if channels_last else torch.contiguous_format
        self.weights: dict[str, Tensor] = {
            name: weight.to(memory_format=self.layout) if weight.ndim == 4 else weight for name, weight in load_file(model).items()
        }
        root = math.sqrt(3)
        low = torch.tensor([1 + root, 3 + root, 3 - root, 1 - root]) / math.sqrt(32)
        high = low.flip(0) * torch.tensor([1, -1, 1, -1])
        self.details = torch.stack([torch.outer(high, low), torch.outer(low, high), torch.outer(high, high)])[:, None]

    def forward(self, pictures: Tensor) -> Tensor:
        return self.fuse(self.sides(pictures))

    def sides(self, pictures: Tensor) -> Tensor:
        """The five side outputs, at the pictures' size."""
        features = pictures.contiguous(memory_format=self.layout)
        raw: list[Tensor] = []
        outputs: list[Tensor] = []
        for stage, depth in enumerate(DEPTHS):
            if stage:
                features = functional.max_pool2d(features, 2, ceil_mode=True)
            for index in range(depth):
                features = self.convolve(f"stages.{stage}.{index}", features, padding=1).relu_()
            side = self.convolve(f"sides.{stage}", features)
            raw.append(side)
            if stage:
                details = functional.conv2d(functional.pad(raw[-2], (1, 1, 1, 1), mode="replicate"), self.details, stride=2)
                side = self.convolve(f"joins.{stage - 1}", torch.cat([side, details], 1))
                side = functional.interpolate(side, scale_factor=2**stage, mode="bilinear")
            outputs.append(side)
        return torch.cat(outputs, 1)

    def fuse(self, sides: Tensor) -> Tensor:
        return self.convolve("fuse", sides)

    def convolve(self, layer: str, features: Tensor, padding: int = 0) -> Tensor:
        return functional.conv2d(features, self.weights[f"{layer}.weight"], self.weights[f"{layer}.bias"], padding=padding)
