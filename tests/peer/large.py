"""Times reading and preparing one frame: large.py FILE EVIDENCE. Or saves a picture in another format: large.py --convert FROM TO."""

import json
import sys
import time
from pathlib import Path

# Imported before the clock starts.
import h5py  # noqa: F401
import scipy.io  # noqa: F401
from PIL import Image
from safetensors.numpy import save_file

from preparation import prepare
from reading import read


def main(path: str, evidence: str) -> None:
    start = time.perf_counter()
    picture = prepare(read(Path(path)))
    seconds = time.perf_counter() - start
    save_file({"picture": picture[:512, :256].copy()}, evidence)
    print(json.dumps({"seconds": seconds, "values": picture.shape}))


def convert(source: str, target: str) -> None:
    Image.MAX_IMAGE_PIXELS = None
    Image.open(source).save(target, **({"quality": 90} if target.endswith(".jpeg") else {}))
    print(json.dumps({"seconds": 0}))


if __name__ == "__main__":
    if sys.argv[1] == "--convert":
        convert(*sys.argv[2:])
    else:
        main(*sys.argv[1:])
