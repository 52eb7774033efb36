"""The loop that trains each network: a fixed number of steps, with checkpoints."""

import argparse
import copy
from collections.abc import Callable, Iterator
from pathlib import Path
from random import Random

import cv2
import numpy as np
import torch
from torch import Tensor, nn

_STEPS_BETWEEN_SAVES = 250


def layer(inputs: int, outputs: int, kernel: tuple[int, int] = (3, 3), stride: tuple[int, int] = (1, 1),
          reach: int = 1) -> nn.Module:  # fmt: skip
    """A kernel one column wide takes in all rows, so it gets no padding."""
    padding = (kernel[0] // 2 * reach if kernel[1] > 1 else 0, kernel[1] // 2 * reach)
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, padding, reach, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


def _orthogonal(gradient: Tensor) -> Tensor:
    """The step of the Muon optimiser. Torch's own Muon takes no convolutions."""
    matrix = gradient.flatten(1)
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(4):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (-4.775 * gram + 2.0315 * gram @ gram) @ matrix
    return matrix.reshape(gradient.shape)


def _options(steps: int) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Train a network. Run it again to go on from its last checkpoint.")
    parser.add_argument("output", type=Path, help="the .onnx file; the checkpoint is the .pt file beside it")
    parser.add_argument("--steps", type=int, default=steps)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rate", type=float, default=0.02)
    parser.add_argument("--threads", type=int, default=1)
    return parser.parse_args()


def train(
    make_model: Callable[[], nn.Module],
    losses_of: Callable[[nn.Module, Random], Iterator[list[Tensor]]],
    export: Callable[[nn.Module, Path], None],
    steps: int,
) -> None:
    options = _options(steps)
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(1)
    torch.manual_seed(options.seed)
    model = make_model().to(memory_format=torch.channels_last)
    averaged = copy.deepcopy(model)
    kernels = [module[0].weight for module in model.modules() if isinstance(module, nn.Sequential) and len(module) == 3
               and isinstance(module[0], nn.Conv2d)]  # fmt: skip
    momenta = {weight: torch.zeros_like(weight) for weight in kernels}
    adam = torch.optim.AdamW([weight for weight in model.parameters() if weight not in momenta], fused=True)
    checkpoint, done = options.output.with_suffix(".pt"), 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        done = saved["step"]
        for part, name in (model, "model"), (averaged, "averaged"), (adam, "adam"):
            part.load_state_dict(saved[name])

    recent = []
    batches = losses_of(model, Random(f"{options.seed} {done}"))
    for step, losses in zip(range(done + 1, options.steps + 1), batches, strict=False):
        rate = options.rate * min(step / 40, 1, (1 - step / options.steps) / 0.8 + 0.01)
        adam.param_groups[0]["lr"] = rate / 6
        model.zero_grad()
        sum(losses).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 10)
        adam.step()
        with torch.no_grad():
            for weight, momentum in momenta.items():
                momentum.lerp_(weight.grad, 0.08)
                weight.mul_(1 - rate * 0.03).sub_(_orthogonal(weight.grad.lerp(momentum, 0.92)), alpha=rate)
            for mean, value in zip(averaged.state_dict().values(), model.state_dict().values(), strict=True):
                if mean.is_floating_point():
                    mean.lerp_(value, max(8 / (step + 8), 0.01))
        recent.append([loss.item() for loss in losses])
        if step % _STEPS_BETWEEN_SAVES == 0 or step == options.steps:
            print(f"step {step}, losses {np.mean(recent, 0).round(3)}", flush=True)
            recent.clear()
            parts = {"model": model, "averaged": averaged, "adam": adam}
            torch.save({"step": step} | {name: part.state_dict() for name, part in parts.items()}, checkpoint)
            export(averaged.eval(), options.output)
