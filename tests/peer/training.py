"""Times steps of the default recipe, channels-last: training.py MODEL BATCHES WARM_STEPS."""

import json
import sys
import time
from pathlib import Path

import torch
from safetensors.torch import load_file
from torch import Tensor
from torch.nn import functional

from network import Network

BACKGROUND, LAYER = 0, 1
BALANCE = 4
SIDE_WEIGHT = 0.05
RATE = 1e-4


def loss_of(network: Network, pictures: Tensor, marks: Tensor) -> Tensor:
    layer, background = (marks == LAYER).float(), (marks == BACKGROUND).float()
    positives, negatives = layer.sum().item(), background.sum().item()
    share = max(0.005, positives / max(1, positives + negatives))
    alpha, beta = BALANCE * share, 1 - share
    weights = (layer * beta + background * alpha) / max(1, beta * positives + alpha * negatives)
    sides = network.sides(pictures)
    outputs = torch.cat([sides, network.fuse(sides)], 1)
    losses = (functional.softplus(outputs * (1 - 2 * layer)) * weights).sum((0, 2, 3))
    return SIDE_WEIGHT * losses[:-1].sum() + losses[-1]


def muon(kernel: Tensor, momentum: Tensor) -> None:
    """PyTorch's own Muon takes no convolution kernels."""
    ahead = kernel.grad.add(momentum.mul_(0.95).add_(kernel.grad), alpha=0.95).permute(0, 2, 3, 1)
    matrix = ahead.reshape(len(kernel), -1)
    matrix /= matrix.norm() + 1e-12
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = matrix.addmm(gram.addmm(gram, gram, beta=-4.775, alpha=2.0315), matrix, beta=3.4445)
    kernel.mul_(1 - 0.03 * RATE).sub_(matrix.reshape(ahead.shape).permute(0, 3, 1, 2), alpha=RATE)
    kernel.grad = None


def main(model: str, batches: str, warm_steps: str) -> None:
    network, data = Network(Path(model), channels_last=True), load_file(batches)
    parameters = [weight.requires_grad_() for weight in network.weights.values()]
    kernels = {weight: torch.zeros_like(weight) for weight in parameters if weight.shape[2:] == (3, 3) and weight.shape[1] > 1}
    adam = torch.optim.Adam([weight for weight in parameters if weight not in kernels], RATE, betas=(0.9, 0.99), fused=True)

    losses: list[float] = []
    start = 0.0
    for step, (pictures, marks) in enumerate(zip(data["pictures"], data["marks"])):
        if step == int(warm_steps):
            start = time.perf_counter()
        loss = loss_of(network, pictures, marks)
        loss.backward()
        losses.append(loss.item())
        torch.nn.utils.clip_grad_norm_(parameters, 2)
        adam.step()
        adam.zero_grad()
        with torch.no_grad():
            for kernel, momentum in kernels.items():
                muon(kernel, momentum)
    print(json.dumps({"seconds": time.perf_counter() - start, "values": losses[:1]}))


if __name__ == "__main__":
    main(*sys.argv[1:])
