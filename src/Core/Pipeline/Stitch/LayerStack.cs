namespace IcePipeline.Pipeline.Stitch;

/// <summary>The layers known at one place along a segment, in an order that never changes, so that no two can cross.</summary>
internal sealed class LayerStack(double maxGapColumns)
{
    private readonly List<Horizon> _all = [];

    // The layers from before a gap that could not be crossed. What follows the gap may be a mere scrap, so they are tried again.
    private List<Horizon> _lost = [];

    /// <summary>From the top down, with those that are no longer looked for.</summary>
    public IReadOnlyList<Horizon> All => _all;

    /// <summary>Those that are showing or may return, from the top down.</summary>
    public List<Horizon> Current { get; private set; } = [];

    /// <summary>Moves the showing layers to their depths in a trace, and the hidden ones in proportion between them.</summary>
    public void MoveTo(int trace, double column)
    {
        var (wasAbove, isAbove, firstHidden) = (0.0, 0.0, 0);
        foreach (var (index, layer) in Current.Index())
        {
            if (layer.Showing is null)
            {
                continue;
            }

            var (was, depth) = (layer.Depth, layer.Showing.DepthAt(trace));
            for (; firstHidden < index; firstHidden++)
            {
                var share = Math.Clamp((Current[firstHidden].Depth - wasAbove) / Math.Max(1e-6, was - wasAbove), 0, 1);
                Current[firstHidden].Depth = double.Lerp(isAbove, depth, share);
            }

            (layer.Depth, layer.LastSeenColumn) = (depth, column);
            (wasAbove, isAbove, firstHidden) = (was, depth, index + 1);
        }

        // The margin keeps the jitter of a very shallow layer from being magnified at depth.
        const double margin = 10;
        var stretch = (Math.Max(0, isAbove) + margin) / (Math.Max(0, wasAbove) + margin);
        foreach (var layer in Current.Skip(firstHidden))
        {
            layer.Depth = isAbove + (layer.Depth - wasAbove) * stretch;
        }
    }

    /// <summary>The stretch of <see cref="Current"/> between the showing layers above and below the start of a run.</summary>
    public (int Start, int End) HiddenAround(PickRun sighting)
    {
        var place = (sighting.Picks.Bins[0], sighting.Source);
        var below = Current.FindIndex(layer => layer.Showing is { } other && (other.Picks.BinAt(sighting.FirstTrace), other.Source).CompareTo(place) > 0);
        var end = below < 0 ? Current.Count : below;
        return (end == 0 ? 0 : Current.FindLastIndex(end - 1, layer => layer.Showing is not null) + 1, end);
    }

    /// <summary>Gives a run that matches no known layer an identity of its own.</summary>
    public Horizon Add(PickRun sighting)
    {
        var added = new Horizon { Depth = sighting.DepthAt(sighting.FirstTrace) };
        var (start, end) = HiddenAround(sighting);
        var index = PlaceOf(added, Current, start, end);
        var (from, to) = (index == 0 ? 0 : _all.IndexOf(Current[index - 1]) + 1, index == Current.Count ? _all.Count : _all.IndexOf(Current[index]));
        _all.Insert(PlaceOf(added, _all, from, to), added);
        Current.Insert(index, added);
        return added;
    }

    /// <summary>Identifies arrivals where no layer shows. If that is not safe, the known layers are set aside and all arrivals are new.</summary>
    public Horizon?[] Resume(IReadOnlyList<Arrival> arrivals, double column)
    {
        if (LayerMatching.UnseenColumns(_lost, column) > maxGapColumns)
        {
            _lost = [];
        }

        if (_lost.Count > 0 && Weight(_lost) > 3 * Weight(Current) && LayerMatching.AcrossGap(_lost, arrivals, column) is { } regained)
        {
            (Current, _lost) = (_lost, []);
            return regained;
        }

        var unseen = LayerMatching.UnseenColumns(Current, column);
        if (unseen <= LayerMatching.BlindColumns)
        {
            return LayerMatching.Between(0, double.PositiveInfinity, Current, arrivals, column, LayerMatching.Spacing(Current));
        }

        if (unseen <= maxGapColumns && LayerMatching.AcrossGap(Current, arrivals, column) is { } layers)
        {
            return layers;
        }

        (Current, _lost) = ([], Weight(Current) >= Weight(_lost) ? Current : _lost);
        return new Horizon?[arrivals.Count];
    }

    /// <summary>Restates every depth for a frame with another row size or datum.</summary>
    public void Restate(double factor, double shift) => _all.ForEach(layer => layer.Depth = layer.Depth * factor + shift);

    public void Forget(Predicate<Horizon> forgotten)
    {
        Current.RemoveAll(forgotten);
        _lost.RemoveAll(forgotten);
    }

    /// <summary>Frees the layers that cannot return and were last seen before a column.</summary>
    public void Release(double column)
    {
        var kept = Current.Concat(_lost).ToHashSet();
        _all.RemoveAll(layer => layer.LastSeenColumn < column && !kept.Contains(layer));
    }

    private static int PlaceOf(Horizon added, List<Horizon> layers, int start, int end) =>
        start + layers.Skip(start).Take(end - start).Count(layer => layer.Depth < added.Depth);

    private static int Weight(List<Horizon> layers) => layers.Count(layer => layer.Established);
}
