"""Times files to edge maps: edges.py plain|tuned MODEL FOLDER WARM_FRAMES BATCH EVIDENCE.

Plain is the paper's recipe, a frame at a time. Tuned is channels-last and batched, with frames prepared by other processes meanwhile.
"""

import json
import sys
import time
from pathlib import Path

import scipy.io  # noqa: F401 (imported before the loaders fork, so that they need not)
import torch
from safetensors.torch import save_file
from torch import Tensor
from torch.utils.data import DataLoader

from network import Network
from preparation import prepare
from reading import read

SHAPE_STEP = 32


def load(paths: list[Path]) -> Tensor:
    """A batch, padded to one shape that the network can halve four times."""
    pictures = [torch.from_numpy(prepare(read(path))) for path in paths]
    rows, columns = (-(-max(picture.shape[axis] for picture in pictures) // SHAPE_STEP) * SHAPE_STEP for axis in (0, 1))
    batch = torch.zeros(len(pictures), 1, rows, columns)
    for index, picture in enumerate(pictures):
        batch[index, 0, : picture.shape[0], : picture.shape[1]] = picture
    return batch


def main(form: str, model: str, folder: str, warm_frames: str, batch: str, evidence: str) -> None:
    tuned, paths = form == "tuned", sorted(Path(folder).iterdir())
    network, wanted = Network(Path(model), channels_last=tuned), list(range(int(warm_frames)))

    # The loaders outlive the warm-up, which starts them, and read nothing of the timed pass before it begins.
    loader = DataLoader(
        paths, int(batch) if tuned else 1, sampler=wanted, collate_fn=load, num_workers=torch.get_num_threads() if tuned else 0, persistent_workers=tuned
    )
    with torch.inference_mode():
        for index, pictures in enumerate(loader):
            maps = network.fuse(network.sides(pictures))
            if index == 0:
                save_file({"picture": pictures[0, 0].clone(), "map": maps[0, 0].clone()}, evidence)

        wanted[:] = range(len(paths))
        start = time.perf_counter()
        for pictures in loader:
            network.fuse(network.sides(pictures))
        print(json.dumps({"seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(*sys.argv[1:])
