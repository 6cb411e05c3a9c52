"""Keeps the rows of a prepared picture that may hold a layer, by the program's rule."""

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import maximum_filter1d

BLOCK_COLUMNS, BLOCKS_IN_LINE, BLOCKS_BETWEEN_LINES = 4, 12, 4
STANDARD_ERRORS, MOST_NOISE_GAIN, MARGIN_ROWS = 4.7, 1.5, 96
SLOPES = [0, -0.06, 0.06, -0.12, 0.12, -0.2, 0.2, -0.3, 0.3, -0.42, 0.42, -0.55, 0.55]
MOST_SHIFT = 16


def crop(picture: NDArray[np.float32]) -> NDArray[np.float32]:
    rows, count = picture.shape[0], picture.shape[1] // BLOCK_COLUMNS
    blocks = np.zeros((count, rows + 2 * MOST_SHIFT), np.float32)
    for column in range(BLOCK_COLUMNS):
        blocks[:, MOST_SHIFT:-MOST_SHIFT] += picture[:, column : count * BLOCK_COLUMNS : BLOCK_COLUMNS].T
    energy = np.square(picture).sum(1)
    gain = np.median(np.sqrt(np.square(blocks).sum(0)[MOST_SHIFT:-MOST_SHIFT][energy > 0] / energy[energy > 0]))

    strongest = np.zeros(rows, np.float32)
    for slope in SLOPES:
        sums = np.zeros(((count - BLOCKS_IN_LINE) // BLOCKS_BETWEEN_LINES + 1, rows), np.float32)
        for step in range(BLOCKS_IN_LINE):
            top = MOST_SHIFT + round(slope * BLOCK_COLUMNS * (step - (BLOCKS_IN_LINE - 1) / 2))
            sums += blocks[step::BLOCKS_BETWEEN_LINES, top : top + rows][: len(sums)]
        strongest = np.maximum(strongest, sums.max(0))

    signal = strongest > STANDARD_ERRORS * np.clip(gain, 1, MOST_NOISE_GAIN) * np.sqrt(BLOCK_COLUMNS * BLOCKS_IN_LINE)
    signal[0] = True
    kept: NDArray[np.float32] = picture[maximum_filter1d(signal, 2 * MARGIN_ROWS + 1)]
    return kept
