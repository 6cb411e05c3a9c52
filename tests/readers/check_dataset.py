"""Checks a result folder's table and grids against each other, with pandas, xarray and pyproj. Each flight must have cells of its own.

Usage: python check_dataset.py FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from pyproj import CRS, Transformer


def check_grid(path: Path, table: pd.DataFrame) -> None:
    grid = xr.open_dataset(path)
    mapping = dict(grid[grid.accumulation.grid_mapping].attrs)
    code = CRS(mapping.pop("crs_wkt")).to_epsg()
    rows = table[table.epsg == code]
    for crs in (CRS.from_epsg(code or 0), CRS.from_cf(mapping)):
        x, y = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(rows.longitude, rows.latitude)
        np.testing.assert_allclose([x, y], [rows.x_m, rows.y_m], atol=0.1, rtol=0)

    size = float(grid.x[1] - grid.x[0])
    middles = [((rows[axis] // size + 0.5) * size).rename(axis[0]) for axis in ("y_m", "x_m")]
    cells = rows.groupby([rows.start_year.rename("year"), *middles]).accumulation_m_we_per_year.agg(["mean", "std", "count"])
    assert grid.accumulation.dims == ("year", "y", "x") and grid["count"].dtype.kind == "i"
    found = grid[["accumulation", "spread", "count"]].to_dataframe().dropna(subset="accumulation")
    assert len(found) > 0 and found.index.tolist() == cells.index.tolist()
    np.testing.assert_allclose(found, cells, atol=1e-6)
    assert int(grid["count"].sum()) == len(rows)
    np.testing.assert_allclose(grid.mean_accumulation, grid.accumulation.mean("year"), atol=1e-6)


def main(folder: Path) -> None:
    text, typed = pd.read_csv(folder / "accumulation.csv"), pd.read_parquet(folder / "accumulation.parquet")
    assert list(text.columns) == list(typed.columns)
    assert text.transect.str.lstrip("'").tolist() == typed.transect.tolist()
    assert text.flight_date.tolist() == [day.isoformat() for day in typed.flight_date]
    numbers = ["x_m", "y_m", "start_year", "accumulation_m_we_per_year", "simulated"]
    np.testing.assert_allclose(text[numbers], typed[numbers].astype(float))
    for name in ("grid.nc", "grid-south.nc"):
        check_grid(folder / name, typed)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
