using System.Numerics;

namespace IcePipeline.Common;

/// <summary>Finds what lies near a place. Its cells are cubes in space, so the poles and the date line are like anywhere else.</summary>
internal sealed class PlaceIndex<T>(double reachKm)
{
    private readonly Dictionary<Vector3, List<T>> _cells = [];

    /// <summary>An item that has many places, such as a track, is kept once for each run of them in a cell.</summary>
    public void Add(double latitude, double longitude, T item)
    {
        var cell = Corner(latitude, longitude, 0);
        var items = _cells.TryGetValue(cell, out var known) ? known : _cells[cell] = [];
        if (items is not [.., var last] || !EqualityComparer<T>.Default.Equals(last, item))
        {
            items.Add(item);
        }
    }

    /// <summary>Everything within reach, and some that is a few times as far.</summary>
    public IEnumerable<T> Around(double latitude, double longitude)
    {
        // A cell is twice the reach wide, so the sphere of that reach touches eight at most.
        var corner = Corner(latitude, longitude, -0.5);
        return Enumerable.Range(0, 8).SelectMany(bits => _cells.GetValueOrDefault(corner + new Vector3(bits & 1, (bits >> 1) & 1, bits >> 2)) ?? Enumerable.Empty<T>());
    }

    private Vector3 Corner(double latitude, double longitude, double shift)
    {
        var (x, y, z) = Geodesy.EarthCentred(latitude, longitude);
        int Cell(double metres) => (int)Math.Floor(metres / (2000 * reachKm) + shift);
        return new Vector3(Cell(x), Cell(y), Cell(z));
    }
}
