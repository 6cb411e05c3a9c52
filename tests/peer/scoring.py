"""Times the boundary benchmark's counts on one core, by solving its sparse assignment problem at each threshold: scoring.py FOLDER STRIDE."""

import json
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from safetensors.numpy import load_file
from scipy import sparse
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
from scipy.spatial import KDTree

THRESHOLDS = 99
MAX_DISTANCE = 0.0075


def removable(turn: int) -> NDArray[np.bool_]:
    """Guo and Hall's rule for each of the 256 neighbourhoods, numbered anticlockwise from the east."""
    has = [(np.arange(256) >> (index % 8) & 1).astype(bool) for index in range(12)]
    sides = range(0, 8, 2)
    crossings = np.sum([~has[i] & (has[i + 1] | has[i + 2]) for i in sides], axis=0)
    pairs = np.minimum(*(np.sum([has[i + shift] | has[i + shift + 1] for i in sides], axis=0) for shift in (0, 1)))
    return np.asarray((crossings == 1) & (pairs >= 2) & (pairs <= 3) & ~((has[turn + 1] | has[turn + 2] | ~has[turn + 7]) & has[turn]))


RULES = [removable(0), removable(4)]


def thinned(places: NDArray[Any], members: NDArray[Any], canvas: NDArray[np.uint8], stride: int) -> NDArray[Any]:
    """It visits only the set pixels, where scikit-image's thinning would filter the whole picture in each round."""
    steps = [1, 1 - stride, -stride, -1 - stride, -1, stride - 1, stride, stride + 1]
    canvas[places[members]] = 1
    half = idle = 0
    while idle < 2:
        at = places[members]
        doomed = RULES[half][sum(canvas[at + step] << bit for bit, step in enumerate(steps))]
        canvas[at[doomed]] = 0
        members = members[~doomed]
        half, idle = 1 - half, 0 if doomed.any() else idle + 1
    canvas[places[members]] = 0
    return members


def assigned(costs: Any, tolerance: float) -> int:
    """Each predicted pixel may also stay unmatched, at a hundred times the tolerance, as in the benchmark's own code."""
    outliers = sparse.eye_array(costs.shape[0]) * np.rint(100 * 100 * tolerance)
    _, partners = min_weight_full_bipartite_matching(sparse.hstack([costs, outliers], format="csr"))
    return int((partners < costs.shape[1]).sum())


def counts(frame: dict[str, Any]) -> list[int]:
    """The matched and the predicted pixels, for each threshold in turn."""
    rows, columns = frame["size"].astype(int)
    predicted, true = (np.stack(np.divmod(frame[name].astype(int), columns), 1) for name in ("pixels", "labelled"))
    tolerance = MAX_DISTANCE * float(np.hypot(rows, columns))
    near = KDTree(predicted).sparse_distance_matrix(KDTree(true), tolerance, output_type="ndarray")
    costs = sparse.csr_array((np.rint(100 * near["v"]) + 1, (near["i"], near["j"])), shape=(len(predicted), len(true)))
    places, canvas = (predicted + 1) @ [columns + 2, 1], np.zeros((rows + 2) * (columns + 2), np.uint8)

    found: list[int] = []
    for index in range(THRESHOLDS):
        members = np.flatnonzero(frame["strengths"] >= np.float32((index + 1) / (THRESHOLDS + 1)))
        kept = costs[thinned(places, members, canvas, columns + 2)]
        found += [assigned(kept, tolerance) if kept.nnz else 0, kept.shape[0]]
    return found


def main(folder: str, stride: str) -> None:
    frames = [load_file(path) for path in sorted(Path(folder).iterdir())[:: int(stride)]]
    start = time.perf_counter()
    values = [count for frame in frames for count in counts(frame)]
    print(json.dumps({"seconds": time.perf_counter() - start, "values": values}))


if __name__ == "__main__":
    main(*sys.argv[1:])
