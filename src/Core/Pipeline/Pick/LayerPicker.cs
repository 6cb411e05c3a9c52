using IcePipeline.Pipeline.Prepare;

namespace IcePipeline.Pipeline.Pick;

/// <summary>From crests to layers: link, bridge, drop what is too short, order from the top down, and map back to the frame.</summary>
internal static class LayerPicker
{
    // Past the longest bridge a gap stays a gap, but up to this many times as long the layer keeps its identity.
    private const int RecognisedGaps = 6;
    private const int FewestColumns = 8;
    private const float BridgedConfidenceShare = 0.5f;

    public static TracedFrame Pick(InferredFrame frame, PickSettings settings)
    {
        var (outline, mapping) = (frame.Outline, frame.Outline.Mapping);
        float[] ceilings = [.. Enumerable.Range(0, mapping.Columns).Select(column => outline.SurfaceRow(column) is { } row ? row + 2 : 0)];
        var fewest = Math.Min(settings.MinLayerColumns, Math.Max(FewestColumns, mapping.Columns / 2));

        var strands = CrestLinker.Link(frame.Ridges, settings.Threshold).FindAll(strand => !FloorSteps.IsRim(strand, outline)).ConvertAll(Smoothed);
        var dips = new DipField(strands, mapping.Rows, mapping.Columns);
        strands = GapJoiner.Join(strands, dips, settings.MaxBridgeColumns, ceilings).FindAll(strand => strand.Strengths.Count(strength => strength >= settings.Threshold) >= fewest);
        strands = GapJoiner.Join(MinorCrusts.Without(strands, outline), dips, RecognisedGaps * settings.MaxBridgeColumns, ceilings);
        return new TracedFrame(outline, [.. TopDown(strands, mapping.Columns).Select(strand => ToTraces(strand, mapping, settings.MaxBridgeColumns))]);
    }

    /// <summary>Evens out the jitter of single columns, by too little to reach a neighbouring crest.</summary>
    private static Strand Smoothed(Strand strand) => strand with
    {
        Rows = [.. strand.Rows.Select((row, at) => at < 2 || at >= strand.Rows.Count - 2 ? row
            : Math.Clamp((strand.Rows[at - 2] + 2 * strand.Rows[at - 1] + 3 * row + 2 * strand.Rows[at + 1] + strand.Rows[at + 2]) / 9, row - 0.7f, row + 0.7f))],
    };

    /// <summary>An order in which every strand comes after all that lie above it anywhere, and otherwise by depth.</summary>
    private static IEnumerable<Strand> TopDown(List<Strand> strands, int columns)
    {
        var byColumn = Enumerable.Range(0, columns).Select(_ => new List<(float Row, int Strand)>()).ToArray();
        foreach (var (index, strand) in strands.Index())
        {
            for (var column = strand.First; column <= strand.Last; column++)
            {
                byColumn[column].Add((strand.RowAt(column), index));
            }
        }

        var (below, above) = (strands.ConvertAll(_ => new SortedSet<int>()), new int[strands.Count]);
        foreach (var column in byColumn)
        {
            column.Sort();
            for (var at = 1; at < column.Count; at++)
            {
                above[column[at].Strand] += below[column[at - 1].Strand].Add(column[at].Strand) ? 1 : 0;
            }
        }

        (int, (float, int)) ByDepth(int index) => (index, (strands[index].Rows.Average(), index));
        var ready = new PriorityQueue<int, (float, int)>(Enumerable.Range(0, strands.Count).Where(index => above[index] == 0).Select(ByDepth));
        while (ready.TryDequeue(out var index, out _))
        {
            yield return strands[index];
            ready.EnqueueRange(below[index].Where(lower => --above[lower] == 0).Select(ByDepth));
        }
    }

    private static TracedLayer ToTraces(Strand strand, PictureMapping mapping, int longestBridge)
    {
        var confidence = Confidence(strand.Strengths, longestBridge);
        var first = Math.Max(0, (int)Math.Ceiling(mapping.TraceAt(strand.First - 0.5)));
        var count = Math.Min(mapping.Traces, (int)Math.Ceiling(mapping.TraceAt(strand.Last + 0.5))) - first;
        var layer = new TracedLayer(first, new float[count], new float[count], new bool[count]);
        for (var index = 0; index < count; index++)
        {
            var at = Math.Clamp(mapping.ColumnAt(first + index) - strand.First, 0, strand.Rows.Count - 1);
            var (left, nearest) = ((int)at, (int)Math.Round(at));
            var row = float.Lerp(strand.Rows[left], strand.Rows[(int)Math.Ceiling(at)], (float)(at - left));
            layer.Bins[index] = confidence[nearest] > 0 ? (float)mapping.BinAt(first + index, row) : float.NaN;
            layer.Confidence[index] = confidence[nearest];
            layer.Bridged[index] = confidence[nearest] > 0 && strand.Strengths[nearest] == 0;
        }

        return layer;
    }

    /// <summary>The model's probability where a crest was seen, a share of the weaker end's on a bridge, and 0 in a gap.</summary>
    private static float[] Confidence(List<float> strengths, int longestBridge)
    {
        var confidence = strengths.ToArray();
        for (int at = 1, seen = 0; at < confidence.Length; at++)
        {
            if (strengths[at] > 0)
            {
                var gap = confidence.AsSpan((seen + 1)..at);
                gap.Fill(gap.Length <= longestBridge ? BridgedConfidenceShare * Math.Min(strengths[seen], strengths[at]) : 0);
                seen = at;
            }
        }

        return confidence;
    }
}
