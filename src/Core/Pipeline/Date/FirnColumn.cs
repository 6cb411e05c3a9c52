using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date;

/// <summary>Reduces a stretch of track to one column of horizons, so that a layer seen anywhere in it is counted everywhere.</summary>
internal static class FirnColumn
{
    private const int Probes = 400;

    // Layers that are hardly ever seen together and lie within this share of a year are one horizon.
    private const double SameHorizonYears = 0.3;

    public static List<ColumnHorizon> Of(IReadOnlyList<Sounding> stretch)
    {
        Sounding[] probes = [.. stretch.Where((sounding, index) => index % (stretch.Count / Probes + 1) == 0 && sounding.Picks.Any(IsUsable))];
        var layers = probes.Index().SelectMany(probe => probe.Item.Picks.Where(IsUsable).Select(pick => (Probe: probe.Index, Pick: pick)))
            .GroupBy(seen => seen.Pick.Layer).OrderByDescending(layer => layer.Count()).ThenBy(layer => layer.Key);

        // The longest layers are placed first, and each later one by where it lies between those.
        var anchors = Array.ConvertAll(probes, _ => new List<(double Local, double Typical)> { (0, 0) });
        var parts = new List<Part>();
        foreach (var layer in layers)
        {
            var mass = Quantiles.Median(layer.Select(seen => (float)Typical(anchors[seen.Probe], seen.Pick.MassMetres)));
            parts.Add(new Part([layer.Key], mass, [.. layer.Select(seen => seen.Probe)], layer.Average(seen => seen.Pick.Confidence)));
            foreach (var (probe, pick) in layer)
            {
                anchors[probe].Add((pick.MassMetres, mass));
            }
        }

        parts.Sort((upper, lower) => upper.Mass.CompareTo(lower.Mass));
        return Merged(parts, probes.Length).ConvertAll(part => new ColumnHorizon(part.Layers, part.Mass, (double)part.Probes.Count / probes.Length, part.Confidence));
    }

    /// <summary>The usual mass between the horizons that are seen most; NaN if there are under two.</summary>
    public static double TypicalStep(IEnumerable<(double Mass, double Coverage)> horizons)
    {
        var most = horizons.Select(horizon => horizon.Coverage).DefaultIfEmpty().Max();
        double[] masses = [.. horizons.Where(horizon => horizon.Coverage >= 0.5 * most).Select(horizon => horizon.Mass).Take(25)];
        return Quantiles.Median(masses.Zip(masses.Skip(1), (upper, lower) => (float)(lower - upper)));
    }

    private static bool IsUsable(LayerPick pick) => pick.Layer > 0 && pick.MassMetres > 0;

    private static double Typical(List<(double Local, double Typical)> anchors, double local)
    {
        var (above, below) = (anchors[0], default((double Local, double Typical)));
        foreach (var anchor in anchors)
        {
            above = anchor.Local <= local && anchor.Local > above.Local ? anchor : above;
            below = anchor.Local > local && (below.Local == 0 || anchor.Local < below.Local) ? anchor : below;
        }

        return below.Local > 0 ? double.Lerp(above.Typical, below.Typical, (local - above.Local) / (below.Local - above.Local))
            : above.Local > 0 ? local * above.Typical / above.Local
            : local;
    }

    private static List<Part> Merged(List<Part> parts, int probes)
    {
        var reach = SameHorizonYears * TypicalStep(parts.ConvertAll(part => (part.Mass, (double)part.Probes.Count / probes)));
        var merged = new List<Part>();
        foreach (var part in parts)
        {
            if (merged is [.., var last] && part.Mass - last.Mass < reach && last.Probes.Intersect(part.Probes).Count() <= 0.1 * Math.Min(last.Probes.Count, part.Probes.Count))
            {
                var share = (double)part.Probes.Count / (part.Probes.Count + last.Probes.Count);
                merged[^1] = new Part([.. last.Layers, .. part.Layers], double.Lerp(last.Mass, part.Mass, share), [.. last.Probes, .. part.Probes], double.Lerp(last.Confidence, part.Confidence, share));
            }
            else
            {
                merged.Add(part);
            }
        }

        return merged;
    }

    private sealed record Part(int[] Layers, double Mass, HashSet<int> Probes, double Confidence);
}
