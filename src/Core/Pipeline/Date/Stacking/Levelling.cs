namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>
/// Makes undulating layers level. Each layer is given one level, its mean depth; a depth at any probe (a trace, or a block of
/// track) is then turned into a level, or back, by interpolating between the layers that are seen there.
/// </summary>
internal sealed class Levelling(int probes)
{
    // At each probe, from the surface down.
    private readonly List<(double Depth, double Level)>[] _layers = [.. Enumerable.Range(0, probes).Select(_ => new List<(double, double)> { (0, 0) })];

    public bool HasLayers(int probe) => _layers[probe].Count > 1;

    public double LevelAt(int probe, double depth) => Interpolate(_layers[probe], depth);

    /// <summary>Places a layer between those already added, so the longest should be added first.</summary>
    /// <returns>Its level.</returns>
    public double Add(IReadOnlyList<(int Probe, double Depth)> seen)
    {
        var guided = seen.Any(sample => HasLayers(sample.Probe));
        var level = seen.Where(sample => HasLayers(sample.Probe) == guided).Average(sample => LevelAt(sample.Probe, sample.Depth));
        foreach (var (probe, depth) in seen)
        {
            // A pick that would put the layers out of order guides nothing.
            var layers = _layers[probe];
            var below = ~layers.BinarySearch((depth, double.NegativeInfinity));
            if (below > 0 && layers[below - 1].Level < level && (below == layers.Count || (layers[below].Level > level && layers[below].Depth > depth)))
            {
                layers.Insert(below, (depth, level));
            }
        }

        return level;
    }

    /// <summary>The depth at a probe of each whole level from 0.</summary>
    public void Depths(int probe, Span<double> depths)
    {
        var (layers, above) = (_layers[probe], 0);
        for (var level = 0; level < depths.Length; level++)
        {
            while (above + 1 < layers.Count && layers[above + 1].Level <= level)
            {
                above++;
            }

            var (upper, lower) = above + 1 < layers.Count ? (layers[above], layers[above + 1]) : above > 0 ? (layers[0], layers[above]) : ((0, 0), (1, 1));
            depths[level] = upper.Depth + (level - upper.Level) * (lower.Depth - upper.Depth) / (lower.Level - upper.Level);
        }
    }

    /// <summary>Linear between points that ascend from (0, 0), and in proportion below the last, since all layers swell and thin together.</summary>
    public static double Interpolate(List<(double From, double To)> points, double value)
    {
        var below = ~points.BinarySearch((value, double.NegativeInfinity));
        if (below == 0 || below == points.Count)
        {
            return below > 1 ? value * points[^1].To / points[^1].From : value;
        }

        var (upper, lower) = (points[below - 1], points[below]);
        return double.Lerp(upper.To, lower.To, (value - upper.From) / (lower.From - upper.From));
    }
}
