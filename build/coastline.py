"""Cuts Natural Earth's land down to the polar coasts of the report's map.

Usage: python coastline.py land-50m.json > coast.json

The input is TopoJSON, from the npm package world-atlas. Each ring of the output is a list of steps
in longitude and latitude, in hundredths of a degree, that starts from zero.
"""

import json
import sys
from itertools import accumulate, pairwise

Place = tuple[int, int]

LEAST_POINTS = 12
POLAR = 5500


def thinned(ring: list[Place]) -> list[Place]:
    """Keeps all of a coast near the ice sheets, and less of it far away."""
    return [place for index, place in enumerate(ring) if index % (1 if abs(place[1]) > 5900 else 8) == 0] + ring[:1]


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        topology = json.load(file)
    (scale_x, scale_y), (left, bottom) = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [
        [
            (round(100 * (x * scale_x + left)), round(100 * (y * scale_y + bottom)))
            for x, y in zip(accumulate(step[0] for step in arc), accumulate(step[1] for step in arc))
        ]
        for arc in topology["arcs"]
    ]
    rings: list[list[int]] = []
    for polygon in topology["objects"]["land"]["geometries"][0]["arcs"]:
        for indices in polygon:
            ring = [place for index in indices for place in (arcs[index] if index >= 0 else arcs[~index][::-1])]
            start = max(range(len(ring)), key=lambda index: abs(ring[index][1]))
            if len(ring) >= LEAST_POINTS and POLAR < abs(ring[start][1]) < 8900:
                places = [(0, 0), *thinned(ring[start:] + ring[:start])]
                rings.append([step for a, b in pairwise(places) for step in (b[0] - a[0], b[1] - a[1])])
    print(json.dumps(rings, separators=(",", ":")))


if __name__ == "__main__":
    main(sys.argv[1])
