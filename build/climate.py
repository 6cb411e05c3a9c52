"""Fits the built-in climate and firn density of the ice sheets, and measures their errors. docs/density.md explains the method.

Usage: python climate.py FOLDER > ice-sheets.json

FOLDER holds the five files named below. The measured errors are printed on standard error.
IceSheetFit.cs and FirnFit.cs evaluate the fit, and must agree with `weights`, `Cores.of` and `mean_densities` here.
"""

import csv
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, spatial
from scipy.io import netcdf_file

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

MAR_ACCUMULATION = "mar-accumulation-1979-2014.csv.gz"
MAR_TEMPERATURE = "mar-temperature-1979-2014.csv.gz"
ELEVATION = "greenland-elevation.nc"
RACMO = "racmo-antarctica-1979-2014.nc"
CORES = "greenland-core-densities.csv"

# How far the climate models themselves lie from measurements: MAR against 10 m firn temperatures, and against North Greenland cores
# (0.84 to 1.34 times them). RACMO's errors are assumed to be a little larger.
MAR_ERRORS = (1.5, 0.16)
RACMO_ERRORS = (2.0, 0.2)

NODE_REACH = 1.6
ICE = 0.917
DEPTHS = (np.arange(100) + 0.5) / 10
SITE_KM = 25
NEIGHBOUR_KM = 5
BANDS = [(-99, -22), (-22, -18), (-18, 99)]
CONSTANTS = ["surface", "surface_per_log_accumulation", "melt_per_kelvin", "melt_onset_celsius", "warming_kelvin", "fresh_snow_deficit"]


def project(latitude: Floats, longitude: Floats) -> Floats:
    """Polar stereographic kilometres on a sphere, true at the pole."""
    radius = 2 * 6371 * np.tan(np.radians(90 - np.abs(latitude)) / 2)
    return np.column_stack([radius * np.sin(np.radians(longitude)), -radius * np.cos(np.radians(longitude))])


def weights(places: Floats, nodes: Floats) -> sparse.csr_matrix:
    """Each place's share of each node. Both are in units of the nodes' spacing."""
    pairs = spatial.cKDTree(places).sparse_distance_matrix(spatial.cKDTree(nodes), NODE_REACH, output_type="coo_matrix")
    pairs.data = (1 - (pairs.data / NODE_REACH) ** 2) ** 3
    return sparse.diags(1 / np.asarray(pairs.sum(axis=1)).ravel()) @ pairs.tocsr()


def rms(values: Floats) -> float:
    return float(np.sqrt(np.nanmean(values**2)))


def report(line: str) -> None:
    print(line, file=sys.stderr)


@dataclass
class Sheet:
    """A node is its column and row, then height in m, temperature in tenths of a degree, and 100 times the logarithm of accumulation in mm."""

    spacing_km: int
    nodes: Floats
    kelvin_per_km: float
    errors: list[dict[str, float]]

    @staticmethod
    def fit(places: Floats, spacing_km: int, height: Floats, celsius: Floats, millimetres: Floats, model_errors: tuple[float, float]) -> "Sheet":
        lattice = np.unique(np.round(places / spacing_km), axis=0)
        basis = weights(places / spacing_km, lattice)
        fields = np.column_stack([height, 10 * celsius, 100 * np.log(millimetres)])

        # Firn lies high up, so the rugged coast counts for less. The small ridge keeps nodes at the edge near their local mean.
        weighted = basis.T @ sparse.diags(np.clip(height / 1800, 0.3, 1) ** 3 if height.any() else np.ones(len(places)))
        local_means = (weighted @ fields) / np.asarray(weighted.sum(axis=1))
        ridge = 3e-3 * len(places) / len(lattice)
        values = np.round(np.linalg.solve((weighted @ basis).toarray() + ridge * np.eye(len(lattice)), weighted @ fields + ridge * local_means))

        fitted = basis @ values
        higher, warmer, wetter = (fields - fitted).T / [[1], [10], [100]]
        lapse = float(higher @ warmer / (higher @ higher)) if height.any() else 0.0
        errors = []
        for band in np.array_split(np.argsort(fitted[:, 1]), 5):
            middle = float(np.median(fitted[band, 1]) / 10)
            report(f"  about {middle:.0f} C: the fit is {rms(warmer[band]):.2f} K and {rms(wetter[band]):.3f} in log accumulation from the grid")
            errors.append({
                "celsius": round(middle, 1),
                "kelvin": round(float(np.hypot(rms(warmer[band]), model_errors[0])), 1),
                "log_accumulation": round(float(np.hypot(rms(wetter[band]), model_errors[1])), 2),
            })
        return Sheet(spacing_km, np.column_stack([lattice, values]), round(1000 * lapse, 2), errors)

    def as_json(self) -> dict[str, object]:
        return {"spacing_km": self.spacing_km, "kelvin_per_km": self.kelvin_per_km, "errors": self.errors, "nodes": self.nodes.astype(int).tolist()}


def read_netcdf(path: Path, *names: str) -> list[Floats]:
    with netcdf_file(path, mmap=False) as file:
        return [np.array(file.variables[name].data, dtype=float).ravel() for name in names]


def fit_greenland(folder: Path) -> Sheet:
    longitude, latitude, millimetres = np.loadtxt(folder / MAR_ACCUMULATION, delimiter=",", unpack=True)
    celsius = np.loadtxt(folder / MAR_TEMPERATURE, delimiter=",", usecols=2)
    places = project(latitude, longitude)
    north, east, elevation = read_netcdf(folder / ELEVATION, "latitude", "longitude", "elevation")
    distance, nearest = spatial.cKDTree(project(north, east)).query(places, 4)
    height = np.average(elevation[nearest], axis=1, weights=1 / (distance + 0.1) ** 2)
    snowy = (millimetres > 40) & np.isfinite(celsius) & (height > 700)
    report("Greenland")
    return Sheet.fit(places[snowy], 80, height[snowy], celsius[snowy], millimetres[snowy], MAR_ERRORS)


def fit_antarctica(folder: Path) -> Sheet:
    latitude, longitude, millimetres, kelvin, mask = read_netcdf(folder / RACMO, "latitude", "longitude", "smb", "ice_surface_temperature", "mask")
    snowy = (mask > 0.5) & (millimetres > 10)
    report("Antarctica")

    # RACMO's file has no surface height.
    return Sheet.fit(project(latitude, longitude)[snowy], 120, np.zeros(snowy.sum()), kelvin[snowy] - 273.15, millimetres[snowy], RACMO_ERRORS)


@dataclass
class Cores:
    places: Floats
    celsius: Floats
    accumulation: Floats
    years: Floats
    densities: Floats
    """Means over the top 1, 5 and 10 m, in g/cm3; NaN where the core is too short."""

    @staticmethod
    def of(folder: Path, sheet: Sheet) -> "Cores":
        with open(folder / CORES, encoding="utf-8") as file:
            names = ["lat", "lon", "elev", "rho_0_1m", "rho_0_5m", "rho_0_10m"]
            table = np.array([[float(row[name] or "nan") for name in names] + [float(row["date"][-4:])] for row in csv.DictReader(file)])
        table = table[np.isfinite(table[:, 3:6]).any(axis=1)]
        places = project(table[:, 0], table[:, 1])
        height, tenths, log_accumulation = (weights(places / sheet.spacing_km, sheet.nodes[:, :2]) @ sheet.nodes[:, 2:]).T
        higher = np.nan_to_num(table[:, 2] - height)
        believed = higher * np.clip(2 - np.abs(higher) / 300, 0, 1)
        celsius = tenths / 10 + sheet.kelvin_per_km * believed / 1000
        return Cores(places, celsius, np.exp(log_accumulation / 100) / 1000, table[:, 6], table[:, 3:6] / 1000)

    def distances(self) -> Floats:
        return np.asarray(spatial.distance.cdist(self.places, self.places))


def dry_firn(celsius: Floats, accumulation: Floats, surface: Floats) -> Floats:
    """Herron and Langway (1980): a row of densities at DEPTHS for each place."""
    energy = 8.314 * (celsius[:, None] + 273.15)
    settling, sintering = ICE * 11 * np.exp(-10160 / energy), ICE * 575 * np.exp(-21400 / energy) / np.sqrt(accumulation[:, None])
    start = np.log(surface / (ICE - surface))[:, None]
    critical = np.maximum(0, (np.log(0.55 / (ICE - 0.55)) - start) / settling)
    return np.asarray(ICE / (1 + np.exp(-start - settling * np.minimum(DEPTHS, critical) - sintering * np.maximum(0, DEPTHS - critical))))


def top_means(profiles: Floats) -> Floats:
    return np.column_stack([profiles[:, : 10 * metres].mean(axis=1) for metres in (1, 5, 10)])


def mean_densities(constants: Floats, cores: Cores) -> Floats:
    """Dry firn, in which a share of each year's layer is refrozen melt (Reeh et al., 2005). The top half metre is last winter's snow."""
    surface, per_log_accumulation, melt_per_kelvin, onset, warming, deficit = constants
    dry = dry_firn(cores.celsius, cores.accumulation, surface + per_log_accumulation * np.log(np.clip(cores.accumulation, 0.08, 0.4) / 0.25))
    dry *= 1 - deficit * np.exp(-DEPTHS)
    melt = melt_per_kelvin * np.log1p(np.exp(cores.celsius + warming * np.clip((cores.years - 1995) / 20, 0, 1) - onset))
    share = np.minimum(0.95, melt / cores.accumulation)
    return top_means(dry / (1 - share[:, None] * np.clip(DEPTHS - 0.5, 0, 1) * (1 - dry / ICE)))


def fit_density(cores: Cores, used: Mask) -> Floats:
    # A site counts once, however many cores it has. Shallow means are noisier, and count for less.
    near = cores.distances()[used][:, used] < SITE_KM
    known = np.isfinite(cores.densities[used])
    weight = np.array([0.1, 0.3, 1]) / np.sqrt(np.maximum(1, near @ known.astype(float)))

    def misfit(constants: Floats) -> Floats:
        return np.asarray((weight * np.log(mean_densities(constants, cores)[used] / cores.densities[used]))[known])

    return np.asarray(optimize.least_squares(misfit, [0.34, 0.03, 0.05, -21, 1, 0.1], x_scale=[0.01, 0.01, 0.01, 1, 1, 0.1], ftol=1e-5).x)


def errors_left_out(cores: Cores) -> Floats:
    """The fit's relative error at each core, when it is made without any core within SITE_KM of that one."""
    errors = np.empty_like(cores.densities)
    groups, group_of = np.unique(cores.distances() >= SITE_KM, axis=0, return_inverse=True)
    for index, others in enumerate(groups):
        left_out = group_of.ravel() == index
        errors[left_out] = (mean_densities(fit_density(cores, others), cores) / cores.densities - 1)[left_out]
    return errors


def density_errors(cores: Cores, errors: Floats) -> list[dict[str, float]]:
    """In each band of temperature: the fit's error over the top metre and the top 10 m, and the scatter between neighbouring cores."""
    bands = []
    for coldest, warmest in BANDS:
        band = (coldest <= cores.celsius) & (cores.celsius < warmest)
        first, second = np.nonzero(np.triu((cores.distances() < NEIGHBOUR_KM) & band & band[:, None], 1))
        bands.append({
            "celsius": round(float(np.median(cores.celsius[band & np.isfinite(errors[:, 2])])), 1),
            "top_metre": round(rms(errors[band, 0]), 3),
            "ten_metres": round(rms(errors[band, 2]), 3),
            "core": round(rms(errors[first, 2] - errors[second, 2]) / 2**0.5, 3),
        })
    return bands


def report_accuracy(cores: Cores, errors: Floats, stated: Floats, unplaced: Floats) -> None:
    _, site = sparse.csgraph.connected_components(cores.distances() < NEIGHBOUR_KM)
    report("Water above 10 m, at cores left out of the fit by site:")
    for name, band in (("colder than -22 C", cores.celsius < -22), ("elsewhere", cores.celsius >= -22)):
        band = band & np.isfinite(errors)
        by_site = np.array([errors[band & (site == each)].mean() for each in np.unique(site[band])])
        report(
            f"  {name}: {band.sum()} cores, bias {errors[band].mean():+.1%}, RMS {rms(errors[band]):.1%}; {len(by_site)} sites' means, RMS {rms(by_site):.1%}; "
            f"{np.mean(np.abs(errors[band]) < 1.96 * stated[band]):.0%} in the 95% interval; with no position, RMS {rms(unplaced[band]):.1%}")

        # Equal means over 1 and 5 m show that a core has one value for all of its top 5 m, so it hardly measures the water above 10 m.
        sampled = band & (cores.densities[:, 0] != cores.densities[:, 1])
        report(f"    without the {band.sum() - sampled.sum()} that do not resolve their top 5 m: RMS {rms(errors[sampled]):.1%}")


def main(folder: Path) -> None:
    greenland, antarctica = fit_greenland(folder), fit_antarctica(folder)
    cores = Cores.of(folder, greenland)
    constants = fit_density(cores, np.ones(len(cores.places), dtype=bool))
    errors = errors_left_out(cores)
    bands = density_errors(cores, errors)
    stated = np.interp(cores.celsius, [band["celsius"] for band in bands], [band["ten_metres"] for band in bands])
    unplaced = top_means(dry_firn(np.array([-26.0]), np.array([0.25]), np.array([0.34])))[0, 2] / cores.densities[:, 2] - 1
    report_accuracy(cores, errors[:, 2], stated, unplaced)
    firn = {**dict(zip(CONSTANTS, constants.round(4).tolist())), "unplaced_error": round(rms(unplaced), 2), "errors": bands}
    print(json.dumps({"firn": firn, "greenland": greenland.as_json(), "antarctica": antarctica.as_json()}, separators=(",", ":")))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
