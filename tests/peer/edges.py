"""Times files to edge maps: edges.py plain|tuned|onnx MODEL FOLDER WARM_FRAMES BATCH EVIDENCE.

Plain is the paper's recipe, a frame at a time. Tuned is cropped to the signal, channels-last and batched, with frames prepared by
other processes meanwhile. Onnx is cropped too, and gives each core a frame of its own in ONNX Runtime.
"""

import io
import json
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import scipy.io  # noqa: F401 (imported before the loaders fork, so that they need not)
import torch
from safetensors.torch import save_file
from torch import Tensor
from torch.utils.data import DataLoader

from cropping import crop
from network import Network
from preparation import prepare
from reading import read

SHAPE_STEP = 32


def load(paths: list[Path], cropped: bool) -> Tensor:
    """A batch, padded to one shape that the network can halve four times."""
    prepared = [prepare(read(path)) for path in paths]
    pictures = [torch.from_numpy(crop(picture) if cropped else picture) for picture in prepared]
    rows, columns = (-(-max(picture.shape[axis] for picture in pictures) // SHAPE_STEP) * SHAPE_STEP for axis in (0, 1))
    batch = torch.zeros(len(pictures), 1, rows, columns)
    for index, picture in enumerate(pictures):
        batch[index, 0, : picture.shape[0], : picture.shape[1]] = picture
    return batch


def in_onnx_runtime(network: Network) -> Callable[[Tensor], Tensor]:
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    graph = io.BytesIO()
    torch.onnx.export(network, (torch.zeros(1, 1, 64, 64),), graph, input_names=["pictures"], dynamic_axes={"pictures": [2, 3]}, dynamo=False)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(graph.getvalue(), options)
    return lambda pictures: torch.from_numpy(session.run(None, {"pictures": pictures.numpy()})[0])


def main(form: str, model: str, folder: str, warm_frames: str, batch: str, evidence: str) -> None:
    paths, wanted = sorted(Path(folder).iterdir()), list(range(int(warm_frames)))
    network = Network(Path(model), channels_last=form == "tuned")
    detect = in_onnx_runtime(network) if form == "onnx" else network
    collate = (lambda some: detect(load(some, cropped=True))) if form == "onnx" else partial(load, cropped=form == "tuned")

    # The loaders outlive the warm-up, which starts them, and read nothing of the timed pass before it begins.
    workers = 0 if form == "plain" else torch.get_num_threads()
    loader = DataLoader(paths, int(batch) if form == "tuned" else 1, sampler=wanted, collate_fn=collate, num_workers=workers, persistent_workers=workers > 0)

    def trace() -> None:
        for pictures in loader:
            if form != "onnx":
                detect(pictures)

    with torch.inference_mode():
        trace()
        wanted[:] = range(len(paths))
        start = time.perf_counter()
        trace()
        print(json.dumps({"seconds": time.perf_counter() - start}))
        if form != "plain":
            whole = load(paths[:1], cropped=False)
            save_file({"picture": whole[0, 0].clone(), "map": detect(whole)[0, 0].clone()}, evidence)


if __name__ == "__main__":
    main(*sys.argv[1:])
