namespace IcePipeline.Campaigns.Viewing;

/// <summary>Neighbouring layers rise and fall together, so those that are traced say how a drawn one bends between two clicks.</summary>
internal static class LayerBend
{
    // The median of five is not led astray by the wrong layer that is being redrawn.
    private const int Neighbours = 5, Points = 400;

    /// <summary>For a place on the across axis, how far below the straight line between the two ends a layer lies.</summary>
    public static Func<double, double> Between(PlacedPicks picks, (double X, double Y) from, (double X, double Y) to)
    {
        var (left, right) = (Math.Min(from.X, to.X), Math.Max(from.X, to.X));
        var layers = picks.Lines(left, right, (right - left) / Points).GroupBy(line => line.Layer)
            .Select(lines => new LayerLine(lines.Key, Bridged: false, [.. lines.SelectMany(line => line.X)], [.. lines.SelectMany(line => line.Y)]))
            .Where(layer => left < right && layer.X[0] <= left && layer.X[^1] >= right)
            .OrderBy(layer => Math.Abs(YAt(layer, from.X) - from.Y)).Take(Neighbours).ToList();
        double Bend(LayerLine layer, double x) => YAt(layer, x) - double.Lerp(YAt(layer, left), YAt(layer, right), (x - left) / (right - left));
        return x => layers.Count < 3 ? 0 : layers.Select(layer => Bend(layer, Math.Clamp(x, left, right))).Order().ElementAt(layers.Count / 2);
    }

    private static double YAt(LayerLine layer, double x)
    {
        var found = layer.X.BinarySearch(x);
        return found >= 0 ? layer.Y[found] : double.Lerp(layer.Y[~found - 1], layer.Y[~found], (x - layer.X[~found - 1]) / (layer.X[~found] - layer.X[~found - 1]));
    }
}
