"""Reads a frame as a user would, with SciPy, h5py or Pillow."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

# The radius of curvature near the poles.
EARTH_METRES = 6_390_000


@dataclass
class Frame:
    """One row a trace, in dB or grey levels. A picture has no scale and no surface."""

    samples: Floats
    bin_seconds: float | None = None
    trace_metres: float | None = None
    surface_bins: NDArray[np.float64] | None = None


def read(path: Path) -> Frame:
    with path.open("rb") as file:
        start = file.read(10)
    if start == b"MATLAB 5.0":
        return read_mat5(path)
    if start == b"MATLAB 7.3":
        return read_mat73(path)
    return read_netcdf(path) if start.startswith(b"\x89HDF") else read_picture(path)


def read_mat5(path: Path) -> Frame:
    from scipy.io import loadmat

    file = loadmat(path, variable_names=["Data", "Time", "Latitude", "Longitude", "Surface"])
    return located(decibels(file["Data"].T), file["Time"], file["Latitude"], file["Longitude"], file.get("Surface"))


def read_mat73(path: Path) -> Frame:
    import h5py

    with h5py.File(path) as file:
        return located(decibels(file["Data"][:]), file["Time"][:], file["Latitude"][:], file["Longitude"][:], file.get("Surface"))


def read_netcdf(path: Path) -> Frame:
    import h5py

    with h5py.File(path) as file:
        return located(file["amplitude"][:], file["fasttime"][:] * 1e-6, file["lat"][:], file["lon"][:], file.get("Surface"))


def read_picture(path: Path) -> Frame:
    from PIL import Image

    Image.MAX_IMAGE_PIXELS = None
    with Image.open(path) as picture:
        return Frame(np.asarray(picture.transpose(Image.Transpose.TRANSPOSE)).astype(np.float32))


def decibels(power: Floats) -> Floats:
    """In place."""
    power[power <= 0] = np.nan
    np.log10(power, out=power)
    power *= 10
    return power


def located(samples: Floats, seconds: Any, latitude: Any, longitude: Any, surface: Any) -> Frame:
    time, north, east = np.ravel(seconds), np.radians(np.ravel(latitude)), np.radians(np.ravel(longitude))
    interval = float(time[-1] - time[0]) / (len(time) - 1)
    steps = EARTH_METRES * np.hypot(np.diff(north), np.diff(east) * np.cos(north[1:]))
    surface_bins = None if surface is None else (np.ravel(surface) - time[0]) / interval
    return Frame(samples, interval, float(np.nanmedian(steps)), surface_bins)
