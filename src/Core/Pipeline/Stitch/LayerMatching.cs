namespace IcePipeline.Pipeline.Stitch;

/// <summary>A run of picks that begins here or soon, with the depth it would have here.</summary>
internal readonly record struct Arrival(PickRun Sighting, double Depth, double AheadColumns);

/// <summary>Decides which remembered layers the arriving runs of picks are.</summary>
internal static class LayerMatching
{
    /// <summary>After this far with no layer in sight, only a whole pattern can be trusted.</summary>
    public const double BlindColumns = 40;

    // One or two layers make no pattern. They are joined only across less than this, and only if they return at the same depth.
    private const double LoneLayerColumns = 140;

    private const double RecentColumns = 100;

    // Accumulation, and with it every depth, can change by 7% in a kilometre.
    private const double ScaleSpreadPerColumn = 0.001;
    private const double MaxScaleSpread = 0.2;

    /// <summary>Each arrival's layer, or null, among those that are out of sight between two depths where layers show.</summary>
    public static Horizon?[] Between(double top, double floor, IReadOnlyList<Horizon> hidden, IReadOnlyList<Arrival> arrivals, double column, double spacing)
    {
        // The deeper the last layer that shows, the better it has told how those below it were stretched.
        var untold = top < 1 ? MaxScaleSpread : Math.Min(MaxScaleSpread, 0.03 + 2 / top);
        var scaleSpread = double.IsFinite(floor) ? 0 : Math.Min(untold, ScaleSpreadPerColumn * UnseenColumns(hidden, column));
        var match = new SpacingMatch(
            [.. hidden.Select(layer => new Mark(layer.Depth - top, column - layer.LastSeenColumn, Odds(layer, column)))],
            [.. arrivals.Select(arrival => new Mark(arrival.Depth - top, arrival.AheadColumns, arrival.Sighting.Columns < Horizon.EstablishedColumns ? 3 : 5))],
            floor - top,
            spacing,
            scaleSpread);
        return [.. match.Solve().Select(index => index < 0 ? null : hidden[index])];
    }

    /// <summary>As <see cref="Between"/> across a stretch with no layers; null unless most layers pair up and their spacings agree.</summary>
    public static Horizon?[]? AcrossGap(IReadOnlyList<Horizon> hidden, IReadOnlyList<Arrival> arrivals, double column)
    {
        var spacing = Spacing(hidden);
        var layers = Between(0, double.PositiveInfinity, hidden, arrivals, column, spacing);
        var pairs = layers.Zip(arrivals).Where(pair => pair.First is not null).Select(pair => (Was: pair.First!.Depth, Is: pair.Second.Depth)).ToList();
        var possible = Math.Min(hidden.Count(layer => layer.Established), arrivals.Count(arrival => arrival.Sighting.Columns >= Horizon.EstablishedColumns));
        if (possible < 3 && pairs.Count is (1 or 2) && UnseenColumns(hidden, column) <= LoneLayerColumns)
        {
            return pairs.TrueForAll(pair => Math.Abs(pair.Is - pair.Was) <= Math.Min(5, 2 + 0.03 * pair.Was)) ? layers : null;
        }

        if (pairs.Count < Math.Max(3, 0.7 * possible))
        {
            return null;
        }

        var scale = pairs[^1].Is / pairs[^1].Was;
        var misfits = pairs.Zip(pairs.Prepend(default), (lower, upper) => (lower.Is - upper.Is) / scale - (lower.Was - upper.Was));
        return Math.Sqrt(misfits.Sum(misfit => misfit * misfit) / (pairs.Count - 1)) <= Math.Max(1, 0.14 * spacing) ? layers : null;
    }

    /// <summary>How far back any of the layers was last seen. Passing reflections count only if there is nothing else.</summary>
    public static double UnseenColumns(IReadOnlyList<Horizon> layers, double column) =>
        column - (layers.MaxBy(layer => (layer.Established, layer.LastSeenColumn))?.LastSeenColumn ?? column);

    /// <summary>The median distance between layers, within bounds: a few lone reflectors say little of what lies unseen between them.</summary>
    public static double Spacing(IReadOnlyList<Horizon> layers)
    {
        // An identity left behind by a missed join lies close to its successor, and would halve the spacing.
        var established = layers.Where(layer => layer.Established).ToList();
        var latest = established.Select(layer => layer.LastSeenColumn).DefaultIfEmpty().Max();
        var depths = established.Where(layer => latest - layer.LastSeenColumn <= RecentColumns).Select(layer => layer.Depth).ToList();
        var gaps = depths.Zip(depths.Prepend(0), (lower, upper) => lower - upper).Where(gap => gap > 3).Order().ToList();
        return gaps.Count == 0 ? 20 : Math.Min(gaps[gaps.Count / 2], gaps.Count < 4 ? 30 : 100);
    }

    private static double Odds(Horizon layer, double column)
    {
        var away = column - layer.LastSeenColumn;
        return away < 8 ? 8 : 1 + 4 * layer.SeenColumns / (layer.SeenColumns + away / 4);
    }
}
