namespace IcePipeline.Pipeline.Date.Years;

/// <summary>Why a stretch of track has no years, or none below some depth.</summary>
internal enum DatingDoubt
{
    /// <summary>The frames have no surface or no depth scale, or are not from a snow radar, or a person rejected them.</summary>
    UnsuitableFrames,
    NoLayers,
    TooFewLayers,
    NoYearlyRhythm,
    RivalCounts,
    UnlikeClimate,
    TiesContradict,
    StretchesDisagree,
    FlightsDisagree,
}

internal static class DatingDoubts
{
    private const int MostRanges = 6;

    /// <summary>A sentence for each reason why stretches have no years, or have them for under half of their summers. It says where they are.</summary>
    public static IEnumerable<string> Notes(IReadOnlyList<DatedStretch> stretches, bool hasKilometres)
    {
        string Where(List<DatedStretch> some)
        {
            var ranges = new List<(double Start, double End)>();
            foreach (var (at, stretch) in stretches.Index().Where(each => some.Contains(each.Item)))
            {
                var continues = at > 0 && some.Contains(stretches[at - 1]);
                ranges = continues ? [.. ranges[..^1], (ranges[^1].Start, stretch.EndMetres)] : [.. ranges, (stretch.StartMetres, stretch.EndMetres)];
            }

            var listed = string.Join(", ", ranges.Take(MostRanges).Select(range => FormattableString.Invariant($"{range.Start / 1000:0.#} to {range.End / 1000:0.#}")));
            return some.Count == stretches.Count ? "" : !hasKilometres ? " in places" : $" from {listed} km{(ranges.Count > MostRanges ? " and elsewhere" : "")}";
        }

        // Unsuitable frames are named, with their cause, in a note of their own.
        return stretches.Where(stretch => stretch.Doubt is not (null or DatingDoubt.UnsuitableFrames) && stretch.Summers <= stretch.OpenLayers)
            .GroupBy(stretch => (stretch.Doubt, None: stretch.Summers == 0))
            .Select(same => $"{(same.Key.None ? "No years are given" : "Most layers have no year")}{Where([.. same])}: {same.Key.Doubt!.Value.Explain()}.");
    }

    /// <summary>A clause that follows "No years are given: ".</summary>
    public static string Explain(this DatingDoubt doubt) => doubt switch
    {
        DatingDoubt.UnsuitableFrames => "the frames have no surface or no depth scale, cannot show single years, or were rejected",
        DatingDoubt.NoLayers => "no layer was traced",
        DatingDoubt.TooFewLayers => "the layers are too few to count as years, as in a percolation zone. A year given with --corrections can date them",
        DatingDoubt.NoYearlyRhythm => "the layers are too uneven to count as years, as in a percolation zone. A year given with --corrections can date them",
        DatingDoubt.RivalCounts => "summers cannot be told from the crusts between them, so more than one count fits. A year given with --corrections can decide",
        DatingDoubt.UnlikeClimate => "as years, the layers are far from the place's climate, so there may be two to a year or one every other year. A year given with --corrections can decide",
        DatingDoubt.TiesContradict => "the corrections contradict each other or the order of the layers",
        DatingDoubt.StretchesDisagree => "counts along the track give the same layers different years",
        _ => "another flight over the same snow contradicts the count",
    };
}
