namespace IcePipeline.Campaigns.Viewing;

/// <summary>A part of the track.</summary>
/// <param name="Confidence">The mean over its picks below the surface, a bridged one, or a trace that has none, counting as 0. Null where there is no trace.</param>
internal sealed record Stretch(double From, double To, double? Confidence);

/// <summary>How sure the picks are along a transect, and where to look first.</summary>
/// <param name="Stretches">Equal parts of the track, in order.</param>
/// <param name="LeastCertain">The worst first, and no two side by side.</param>
internal sealed record Certainty(IReadOnlyList<Stretch> Stretches, IReadOnlyList<Stretch> LeastCertain)
{
    private const int MaxStretches = 125, LeastTraces = 16, Listed = 8;

    /// <param name="onlyLayer">The one layer that counts, as a sounder's bed does.</param>
    public static Certainty Of(PickTable table, PlacedPicks picks, ViewAxis across, int? onlyLayer = null)
    {
        var count = Math.Clamp(table.Frames.Sum(frame => frame.Traces) / LeastTraces, 1, MaxStretches);
        var (length, sums, counts) = (across.Length() / count, new double[count], new int[count]);
        foreach (var (x, trace) in picks.Traces)
        {
            var place = Math.Clamp((int)((x - across.From) / length), 0, count - 1);
            var counted = 0;
            foreach (var pick in table.RowsOf(trace))
            {
                if (onlyLayer is null ? pick.Layer > 0 : pick.Layer == onlyLayer)
                {
                    sums[place] += pick.Bridged ? 0 : pick.Confidence;
                    counted++;
                }
            }

            counts[place] += Math.Max(1, counted);
        }

        double Edge(int place) => Math.Round(across.From + place * length, 4);
        var stretches = counts.Select((picked, place) => new Stretch(Edge(place), Edge(place + 1), picked > 0 ? Math.Round(sums[place] / picked, 3) : null)).ToList();
        var worst = new List<int>();
        foreach (var place in Enumerable.Range(0, count).Where(place => counts[place] > 0).OrderBy(place => stretches[place].Confidence))
        {
            if (worst.Count < Listed && worst.TrueForAll(other => Math.Abs(other - place) > 1))
            {
                worst.Add(place);
            }
        }

        return new Certainty(stretches, worst.ConvertAll(place => stretches[place]));
    }
}
