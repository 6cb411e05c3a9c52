"""Opens every export of a result folder with readers that share no code with icepipe, and compares it with the CSV tables.

Usage: python check_exports.py RESULT [ARCHIVE_LAYER_FOLDER]

Needs netCDF4, xarray, pandas, pyarrow and SciPy. GDAL's ogrinfo is used too if it is on the path. The second folder holds
version 5 layer files from the archive, whose variables, types and shapes ours must then have.
"""

import json
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import scipy.io
import xarray as xr
from numpy.typing import ArrayLike

# Half of the last digit that the CSV tables keep, with room for single precision.
TOLERANCES = {"bin": 6e-3, "confidence": 6e-4, "depth_m": 6e-4, "years": 6e-3, "twtt_s": 2e-12, "twtt_below_surface_s": 1e-12, "latitude": 1e-7, "longitude": 1e-7}
TOLERANCES |= {"elevation_m": 6e-3, "power_db": 6e-2, "year_probability": 6e-4, "climate_reliance": 6e-4}
WORDS = ("frame", "period", "kind", "pick_source", "year_source", "review", "quality", "first_day", "last_day")
RATE = "accumulation_m_we_per_year"
RATE_PARTS = {"accumulation": RATE, **{name: name for name in ("low_95", "high_95", "pick_error", "density_error", "dating_error")}}
LAYER_VARIABLES = {
    "range_bin": "bin", "confidence": "confidence", "bridged": "bridged", "twtt": "twtt_s", "twtt_below_surface": "twtt_below_surface_s", "depth": "depth_m",
    "mass": "mass_m_we", "year": "year", "accumulation": RATE, "latitude": "latitude", "longitude": "longitude", "distance": "distance_km", "source_trace": "trace",
    "elevation": "elevation_m", "power": "power_db", "year_probability": "year_probability",
}


def same(values: ArrayLike, table: pd.DataFrame, column: str) -> None:
    np.testing.assert_allclose(np.asarray(values, float), table[column].to_numpy(float), rtol=0, atol=TOLERANCES.get(column, 6e-5), err_msg=column)


def table_of(path: Path) -> pd.DataFrame:
    return pd.read_csv(path.with_suffix(".csv"), dtype={"frame": str})


def open_netcdf(path: Path, facts: dict[str, Any]) -> xr.Dataset:
    with netCDF4.Dataset(path) as raw:
        assert raw.data_model == "NETCDF4" and raw.Conventions.startswith("CF-")
        assert all(variable.long_name for variable in raw.variables.values())
        assert (raw.simulated == "true") == facts["simulated"]
        assert raw.model_digest == facts["model_digest"] and json.loads(raw.plan) == facts["plan"]
    data = xr.load_dataset(path)
    assert list(data.input_digest.values) == [frame["input_digest"] for frame in facts["frames"]]
    return data


def check_layers_netcdf(path: Path, facts: dict[str, Any]) -> None:
    data, table = open_netcdf(path, facts), table_of(path)
    picks = data.drop_dims("frame").to_dataframe(["trace", "layer"]).reset_index().dropna(subset="range_bin").sort_values(["trace", "layer"])
    table = table.assign(place=table.groupby(["frame", "trace"], sort=False).ngroup()).sort_values(["place", "layer"])
    same(picks.layer, table, "layer")
    assert list(data.frame_id.values[picks.source_frame.astype(int)]) == list(table.frame)
    for name, column in LAYER_VARIABLES.items():
        same(picks[name] if name in picks else np.full(len(table), np.nan), table, column)
    if "time" in data:
        leap_seconds = table.gps_time_s.to_numpy() - (picks.time.to_numpy() - np.datetime64("1970-01-01")) / np.timedelta64(1, "s")
        assert 15 <= round(leap_seconds[0]) <= 18 and np.allclose(leap_seconds, round(leap_seconds[0]), atol=1e-3)
        assert {"time", "latitude", "longitude"} <= set(data.depth.coords) and data.depth.units == "m"


def check_accumulation_netcdf(path: Path, facts: dict[str, Any]) -> None:
    data, table = open_netcdf(path, facts), table_of(path)
    cells = data.drop_dims("frame").to_dataframe(["bin", "year"]).reset_index().dropna(subset="accumulation").sort_values(["bin", "year"], ascending=[True, False])
    years, means = table[table.period == "year"], longest(table)
    same(cells.year, years, "start_year")
    for name, column in RATE_PARTS.items():
        same(cells[name], years, column)
        same(data[f"mean_{name}"].dropna("bin"), means, column)
    assert data.accumulation.units == "m year-1"


def longest(table: pd.DataFrame) -> pd.DataFrame:
    return table.loc[table[table.period.isin(["year", "span"])].groupby(["frame", "trace"], sort=False).years.idxmax()]


def check_parquet(path: Path, facts: dict[str, Any]) -> None:
    stored, table = pq.read_table(path), table_of(path)
    assert stored.column_names == ["transect", "simulated", *table.columns]
    assert pq.read_metadata(path).metadata[b"model_digest"].decode() == facts["model_digest"]
    rows = stored.to_pandas()
    assert (rows.simulated == facts["simulated"]).all() and (rows.transect == facts["id"]).all()
    for column in table.columns:
        assert stored[column].null_count == table[column].isna().sum(), column
        if column in WORDS:
            assert [str(value) for value in rows[column].dropna()] == list(table[column].dropna()), column
        else:
            same(rows[column], table, column)


def check_geojson(path: Path, facts: dict[str, Any]) -> None:
    features = json.loads(path.read_text(encoding="utf-8"))["features"]
    for feature in features:
        assert feature["properties"]["simulated"] == facts["simulated"]
        for line in map(np.array, feature["geometry"]["coordinates"]):
            assert len(line) >= 2 and (np.abs(line) <= [180, 90]).all() and np.abs(np.diff(line[:, 0])).max() < 180
    if path.stem == "accumulation":
        means = longest(table_of(path))
        for column in (*RATE_PARTS.values(), "start_km", "start_year"):
            same([feature["properties"][column] for feature in features], means, column)
    else:
        assert [feature["properties"]["frame"] for feature in features] == [frame["id"] for frame in facts["frames"]]
    if shutil.which("ogrinfo"):
        summary = subprocess.run(["ogrinfo", "-so", "-al", str(path)], capture_output=True, text=True, check=True).stdout
        assert f"Feature Count: {len(features)}\n" in summary and "Geometry: Multi Line String" in summary


def load_mat(path: Path) -> dict[str, Any]:
    return {name: value for name, value in scipy.io.loadmat(path, mat_dtype=True).items() if not name.startswith("__")}


def form(file: dict[str, Any]) -> dict[str, tuple[str, tuple[str, ...]]]:
    """Each variable's type, and its shape in terms of the file's layers and times."""
    sizes = {1: "1", file.get("id", file.get("lyr_id", np.empty(0))).size: "layers", file.get("gps_time", np.empty(0)).size: "times"}
    return {name: ("struct" if value.dtype.names else value.dtype.str, tuple(sizes[size] for size in value.shape)) for name, value in file.items()}


def check_layer_file(path: Path, picks: pd.DataFrame, archive: Path | None) -> None:
    file, organizer = load_mat(path), load_mat(path.with_name(f"layer_{path.parent.name}.mat"))
    names = {int(number): name[0] for number, name in zip(organizer["lyr_id"][0], organizer["lyr_name"][0])}
    assert (file["file_type"][0], organizer["file_type"][0], names[1], names[2]) == ("layer", "layer_organizer", "surface", "bottom")
    assert (np.diff(file["gps_time"][0]) > 0).all() and (file["type"] == 2).all() and np.isin(file["quality"], [1, 2, 3]).all()
    assert np.isfinite(file["twtt"]).sum() == len(picks)
    for number, times in zip(file["id"][0], file["twtt"]):
        layer, seen = picks[picks.layer == {"surface": 0, "bottom": -1}.get(names[number], number - 2)], np.isfinite(times)
        same(times[seen], layer, "twtt_s")
        for name, column in (("gps_time", "gps_time_s"), ("lat", "latitude"), ("lon", "longitude")):
            same(file[name][0, seen], layer, column)
    for ours, pattern in ((file, "Data_*.mat"), (organizer, "layer_*.mat")) if archive else ():
        theirs = load_mat(min(archive.glob(pattern)))
        assert form(ours) == form(theirs) and set(theirs["param"].dtype.names) <= set(ours["param"].dtype.names)


def main(result: Path, archive: Path | None) -> None:
    checks = {"layers.nc": check_layers_netcdf, "accumulation.nc": check_accumulation_netcdf, ".parquet": check_parquet, ".geojson": check_geojson}
    checked: Counter[str] = Counter()
    for path in sorted(result.glob("transects/*/*")):
        if check := checks.get(path.name, checks.get(path.suffix)):
            check(path, json.loads(path.with_name("transect.json").read_text(encoding="utf-8")))
            checked[path.suffix] += 1
    frames = dict(iter(pd.concat(map(table_of, sorted(result.glob("transects/*/layers.csv")))).groupby("frame")))
    for path in sorted(result.glob("layer-files/*/*/Data_*.mat")):
        check_layer_file(path, frames[path.stem.removeprefix("Data_")], archive)
        checked[path.suffix] += 1
    print(", ".join(f"{count} {suffix}" for suffix, count in sorted(checked.items())))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]) if len(sys.argv) > 2 else None)
