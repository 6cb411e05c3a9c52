"""The product's preparation in NumPy and SciPy: scale, find the surface, flatten, and even out the contrast.

It leaves out the guards against padding, inverted pictures, instrument lines and frames with no surface, so it does less work.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage, sparse

from reading import Floats, Frame

ROW_SECONDS = 0.21e-9
COLUMN_METRES = 14.5
AIR_ROWS = 8
FLANK_ROWS = 6


def prepare(frame: Frame) -> Floats:
    """The picture that a network sees."""
    traces = len(frame.samples)
    bins_per_row, columns = scale(frame)
    centres = (np.arange(columns) + 0.5) * traces / columns - 0.5
    stack = averaging(centres, traces / columns, traces)
    hints = None if frame.surface_bins is None else frame.surface_bins[np.rint(centres).astype(int)] / bins_per_row

    unflattened = stack @ frame.samples
    if abs(bins_per_row - 1) > 1e-6:
        unflattened = np.ascontiguousarray(rescaled(unflattened, bins_per_row).T)
    rows = surface_rows(unflattened, hints)
    del unflattened
    tops = (np.interp(np.arange(traces), centres, rows) - AIR_ROWS) * bins_per_row
    return normalised(rescaled(stack @ flattened(frame.samples, tops), bins_per_row))


def scale(frame: Frame) -> tuple[float, int]:
    """Bins a row, and the number of columns."""
    traces = len(frame.samples)
    if frame.bin_seconds is None or frame.trace_metres is None:
        bins_per_row = max(1, grain(lambda lag: roughness(frame.samples, 12, lag)) / 3)
        traces_per_column = grain(lambda lag: roughness(frame.samples, lag, 2)) / 2.5
    else:
        bins_per_row = min(max(ROW_SECONDS / frame.bin_seconds, 0.75), 32)
        traces_per_column = COLUMN_METRES / frame.trace_metres
    return bins_per_row, min(max(round(traces / traces_per_column), 64), traces)


def grain(roughness_at: Callable[[int], float]) -> int:
    return next((lag for lag in range(1, 13) if roughness_at(lag) >= 0.78 * roughness_at(2 * lag)), 1)


def roughness(samples: Floats, trace_lag: int, bin_lag: int) -> float:
    values, across = samples.ravel(), trace_lag * samples.shape[1]
    at = np.arange(0, values.size - across - bin_lag, values.size // 12_000 | 1)
    return float(np.nanmean(np.abs(values[at] - values[at + bin_lag] - values[at + across] + values[at + across + bin_lag])))


def averaging(centres: NDArray[Any], window: float, length: int) -> Any:
    """The sparse matrix that averages samples by the share of each that a window covers."""
    starts = centres[:, None] + 0.5 - window / 2
    places = np.floor(starts).astype(int) + np.arange(int(window) + 2)
    shares = np.minimum(places + 1, starts + window) - np.maximum(places, starts)
    used = (shares > 1e-6) & (places >= 0) & (places < length)
    shares = shares * used / (shares * used).sum(1, keepdims=True)
    return sparse.csr_array((shares[used].astype(np.float32), (np.nonzero(used)[0], places[used])), shape=(len(centres), length))


def rescaled(stacked: Floats, bins_per_row: float) -> Floats:
    """From one row a column to the picture's own way up."""
    bins = stacked.shape[1]
    upright = np.ascontiguousarray(stacked.T)
    if abs(bins_per_row - 1) < 1e-6:
        return upright
    centres = np.arange(int((bins - 1) / bins_per_row) + 1) * bins_per_row
    rows: Floats = averaging(centres, max(1, bins_per_row), bins) @ upright
    return rows


def surface_rows(columns: Floats, hints: NDArray[Any] | None) -> NDArray[Any]:
    floor = np.nanquantile(columns.ravel()[:: columns.size // 4000 | 1], 0.2)
    columns -= floor
    columns[np.isnan(columns)] = 0
    echoes = ndimage.correlate1d(columns, [0.25, 0.5, 0.25], axis=1, mode="constant", output=columns)
    brightest = float(np.median(echoes.max(1)))

    scores = np.zeros_like(echoes)
    np.maximum.accumulate(echoes[:, :-FLANK_ROWS], axis=1, out=scores[:, FLANK_ROWS:])
    np.maximum(scores, 0, out=scores)
    scores *= -0.7
    scores += echoes
    for column, hint in enumerate([] if hints is None else hints):
        if np.isfinite(hint):
            scores[column, max(0, int(hint) - 11) : max(0, int(hint) + 13)] += 0.15 * brightest

    return steadied(crests(echoes, best_path(scores, 0.025 * brightest, 2.5 * brightest)))


def best_path(scores: Floats, row_cost: float, jump_cost: float) -> NDArray[np.intp]:
    """Viterbi, with a running maximum in each direction for the cost of sliding."""
    ramp = np.arange(scores.shape[1], dtype=np.float32) * np.float32(row_cost)
    for step in range(1, len(scores)):
        before = scores[step - 1] - scores[step - 1].max()
        down = np.maximum.accumulate(before + ramp) - ramp
        up = np.maximum.accumulate((before - ramp)[::-1])[::-1] + ramp
        scores[step] += np.maximum(np.maximum(down, up), -jump_cost)

    path = np.empty(len(scores), np.intp)
    path[-1] = scores[-1].argmax()
    for step in range(len(scores) - 2, -1, -1):
        path[step] = (scores[step] - np.minimum(np.abs(ramp - ramp[path[step + 1]]), jump_cost)).argmax()
    return path


def crests(echoes: Floats, path: NDArray[np.intp]) -> NDArray[Any]:
    every = np.arange(len(echoes))
    for _ in range(FLANK_ROWS + 1):
        rows = np.clip(path, 1, echoes.shape[1] - 2)
        above, here, below = (echoes[every, rows + step] for step in (-1, 0, 1))
        path = rows + np.where(below > here, 1, np.where(above > here, -1, 0))
    curvature = np.minimum(above - 2 * here + below, -1e-9)
    return np.asarray(rows + np.clip((above - below) / (2 * curvature), -0.5, 0.5))


def steadied(rows: NDArray[Any]) -> NDArray[Any]:
    jitter = float(np.median(np.abs(np.diff(rows, 2))))
    neighbours = np.stack([rows[:-2], rows[2:]])
    rows[1:-1] = np.clip(rows[1:-1], neighbours.min(0) - 1, neighbours.max(0) + 1)
    return np.asarray(ndimage.gaussian_filter1d(rows, min(max(3 * jitter, 0.8), 3), mode="nearest", truncate=2.5))


def flattened(samples: Floats, tops: NDArray[Any]) -> Floats:
    bins = samples.shape[1]
    flat = np.full((len(samples), int(bins - 1 - tops.min()) + 1), np.nan, np.float32)
    for trace, top in enumerate(tops.tolist()):
        whole = int(top // 1)
        source = samples[trace, max(0, whole) :]
        target = flat[trace, max(0, -whole) :][: len(source) - 1]
        np.multiply(source[1 : len(target) + 1], top - whole, out=target)
        target += source[: len(target)] * (1 - (top - whole))
    return flat


def normalised(stacked: Floats) -> Floats:
    missing = np.isnan(stacked)
    stacked[missing] = 0
    weight = (~missing).astype(np.float32)
    weight[:AIR_ROWS] = 0
    trend, cover = blurred(stacked * weight), blurred(weight)
    missing |= cover < 0.5 / 29**2
    trend /= np.maximum(cover, 1e-9, out=cover)
    stacked -= trend
    stacked[missing] = 0

    spread, count = np.abs(stacked, out=trend).sum(1), weight.sum(1)
    spread[: AIR_ROWS + 3] = count[: AIR_ROWS + 3] = 0
    near_spread, near_count = (ndimage.gaussian_filter1d(sums, 40, mode="constant", truncate=2.5) for sums in (spread, count))
    least = max(0.02, 0.3 * spread.sum() / count.sum())
    stacked /= 1.253 * np.maximum(least, near_spread / np.maximum(1e-3, near_count))[:, None]

    np.square(stacked, out=trend)
    trend *= 1 / 64
    trend += 1
    stacked /= np.sqrt(trend, out=trend)
    np.maximum(stacked, -4, out=stacked)
    return stacked


def blurred(picture: Floats) -> Floats:
    smooth: Floats = ndimage.gaussian_filter1d(picture, 3, axis=1, mode="constant", truncate=2.5)
    for _ in range(2):
        smooth = mean_down(smooth, 14)
    return smooth


def mean_down(picture: Floats, radius: int) -> Floats:
    """A running sum of whole rows. SciPy's filters walk down each column, which on a wide picture is several times slower."""
    if picture.shape[1] < 1000:
        narrow: Floats = ndimage.uniform_filter1d(picture, 2 * radius + 1, axis=0, mode="constant")
        return narrow
    means, total = np.empty_like(picture), picture[:radius].sum(0)
    for row in range(len(picture)):
        if row + radius < len(picture):
            total += picture[row + radius]
        if row > radius:
            total -= picture[row - radius - 1]
        np.multiply(total, 1 / (2 * radius + 1), out=means[row])
    return means
