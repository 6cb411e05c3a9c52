using System.Numerics;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>The places of a climate grid's values, in any order and projection. A node whose latitude is NaN is off the ice, and is never used.</summary>
internal sealed class GridNodes
{
    // In spacings. Inside the grid, a node lies within half a cell's diagonal.
    private const double Reach = 1.5, Edge = 0.8;
    private const int SpacingSamples = 16;

    private readonly Vector3[] pointsKm;
    private readonly double spacingKm;
    private readonly PlaceIndex<int> index;

    public GridNodes(double[] latitudes, double[] longitudes)
    {
        pointsKm = [.. latitudes.Zip(longitudes, Point)];
        int[] placed = [.. Enumerable.Range(0, latitudes.Length).Where(node => Math.Abs(latitudes[node]) <= 90 && double.IsFinite(longitudes[node]))];
        var samples = placed.Where((_, at) => at % (placed.Length / SpacingSamples + 1) == 0).Select(node => SpacingAt(node, placed)).Where(float.IsFinite).Order().ToList();
        spacingKm = samples.Count > 0
            ? samples[3 * samples.Count / 4]
            : throw new UnusableInputException("it is not a grid: it needs places in at least two rows and two columns, with latitudes and longitudes in degrees.");
        index = new PlaceIndex<int>(Reach * spacingKm);
        Array.ForEach(placed, node => index.Add(latitudes[node], longitudes[node], node));
    }

    /// <summary>A map's value from the nodes round a place; NaN if there are none, or those that count most have no value.</summary>
    public static double Interpolate((int Node, double Weight)[] weights, Func<int, double> map)
    {
        var (sum, known) = (0.0, 0.0);
        foreach (var (node, weight) in weights)
        {
            (sum, known) = map(node) is var value && double.IsNaN(value) ? (sum, known) : (sum + weight * value, known + weight);
        }

        return known > 0.25 ? sum / known : double.NaN;
    }

    /// <summary>The nodes round a place, with weights that sum to one. None outside the grid.</summary>
    public (int Node, double Weight)[] Around(double latitude, double longitude)
    {
        var place = Point(latitude, longitude);
        var across = Vector3.Normalize(Vector3.Cross(place, Vector3.UnitX));
        var along = Vector3.Normalize(Vector3.Cross(place, across));
        var near = index.Around(latitude, longitude)
            .Select(node => (Node: node, Step: (pointsKm[node] - place) / (float)spacingKm))
            .Where(each => each.Step.Length() < Reach)
            .Select(each => (each.Node, Offset: new Vector2(Vector3.Dot(each.Step, across), Vector3.Dot(each.Step, along)))).ToList();
        return near.Exists(each => each.Offset.Length() < Edge) ? [.. near.Select(each => each.Node).Zip(PlaneWeights(near.ConvertAll(each => each.Offset)))] : [];
    }

    /// <summary>The weights that give the value at the origin of a plane fitted to the nodes, the nearest counting most. An even slope comes out exactly.</summary>
    private static IEnumerable<double> PlaneWeights(List<Vector2> offsets)
    {
        var nearness = offsets.ConvertAll(offset => Math.Pow((Reach - offset.Length()) / (offset.Length() + 0.05), 2));
        var total = nearness.Sum();
        double Mean(Func<Vector2, double> of) => offsets.Zip(nearness, (offset, weight) => weight * of(offset)).Sum() / total;
        var (x, y) = (Mean(at => at.X), Mean(at => at.Y));

        // The small addition keeps the plane level where the nodes lie in one line.
        var (xx, yy, xy) = (Mean(at => at.X * at.X) - x * x + 1e-3, Mean(at => at.Y * at.Y) - y * y + 1e-3, Mean(at => at.X * at.Y) - x * y);
        var (slopeX, slopeY) = ((yy * x - xy * y) / (xx * yy - xy * xy), (xx * y - xy * x) / (xx * yy - xy * xy));
        return offsets.Zip(nearness, (at, weight) => weight / total * (1 - (at.X - x) * slopeX - (at.Y - y) * slopeY));
    }

    private static Vector3 Point(double latitude, double longitude)
    {
        var (x, y, z) = Geodesy.EarthCentred(latitude, longitude);
        return new Vector3((float)x, (float)y, (float)z) / 1000;
    }

    /// <summary>The longer side of a node's cell: the distance to the nearest node that is not in line with its nearest of all.</summary>
    private float SpacingAt(int node, int[] placed)
    {
        var steps = placed.Select(other => pointsKm[other] - pointsKm[node]).Where(step => step.Length() > 0.01).DefaultIfEmpty();
        var along = Vector3.Normalize(steps.MinBy(step => step.LengthSquared()));
        return steps.Where(step => Math.Abs(Vector3.Dot(step, along)) < 0.6 * step.Length()).Select(step => step.Length()).DefaultIfEmpty(float.NaN).Min();
    }
}
