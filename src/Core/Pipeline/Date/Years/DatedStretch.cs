using IcePipeline.Pipeline.Date.Counting;
using IcePipeline.Pipeline.Date.Stacking;

namespace IcePipeline.Pipeline.Date.Years;

/// <summary>How dating went along one part of a segment.</summary>
/// <param name="StartMetres">Along the segment.</param>
/// <param name="Doubt">Why it has no years, or why some of its summers have none; null if all have.</param>
internal sealed record DatedStretch(double StartMetres, double EndMetres, DatingDoubt? Doubt)
{
    /// <summary>How many summers have a dated layer in it.</summary>
    public int Summers { get; init; }

    /// <summary>How many of its traced layers may be summers and have no year.</summary>
    public int OpenLayers { get; init; }

    /// <summary>The layers whose year, from elsewhere along the track, the count here contradicts. They are not dated here.</summary>
    public IReadOnlyList<int> Disputed { get; init; } = [];

    /// <summary>The prior's centre, in metres of water a year.</summary>
    public double? ClimateMetresPerYear { get; init; }

    /// <summary>How much less probable its years would be, on average, with no climate: 0 if the radar alone decides, and near 1 if the climate does.</summary>
    public double? ClimateReliance { get; init; }

    /// <param name="part">The blocks to describe. They follow each other, and are all or some of the stretch's.</param>
    public static DatedStretch Of(IReadOnlyList<StackedBlock> part, CountedStretch? stretch, SnowYear year, LayerYears years)
    {
        var (start, end) = (part[0].StartMetres, part[^1].EndMetres);
        if (stretch is null)
        {
            return new DatedStretch(start, end, part[0].Climate is null ? DatingDoubt.UnsuitableFrames : DatingDoubt.NoLayers);
        }

        var traced = part.SelectMany(block => block.Reflections).Where(each => each.Traced).Select(each => each.Layer).ToHashSet();
        var opinions = stretch.Opinions().Where(opinion => traced.Contains(opinion.Layer)).ToList();
        int? Age(int layer) => year.LastSummer + 1 - years.Ages.GetValueOrDefault(layer)?.Year;
        var disputed = opinions.Where(opinion => Age(opinion.Layer) is { } age && opinion.Odds.Rejects(age)).Select(opinion => opinion.Layer).ToHashSet();
        if (stretch.Obstacle is DatingDoubt.TiesContradict or DatingDoubt.FlightsDisagree)
        {
            disputed = traced;
        }

        var dated = opinions.FindAll(opinion => Age(opinion.Layer) is not null && !disputed.Contains(opinion.Layer));
        var open = opinions.Except(dated).Where(opinion => opinion.Odds.Of(0) < 0.5).Select(opinion => opinion.Layer).ToList();
        var summers = traced.Except(disputed).Select(Age).OfType<int>().Distinct().Count();
        return new DatedStretch(start, end, stretch.Obstacle ?? (open.Count == 0 && summers > 0 ? null : WhyOpen(open, stretch.Count!, disputed, years.Withheld)))
        {
            Summers = summers,
            OpenLayers = open.Count,
            Disputed = [.. disputed.Order()],
            ClimateMetresPerYear = stretch.Prior.ClimateMetresPerYear,
            ClimateReliance = dated.Count == 0 ? null : dated.Average(opinion => years.Ages[opinion.Layer].ClimateReliance),
        };
    }

    private static DatingDoubt WhyOpen(List<int> open, ColumnCount count, HashSet<int> disputed, IReadOnlyDictionary<int, DatingDoubt> withheld) =>
        open is [var first, ..] && withheld.TryGetValue(first, out var doubt) ? doubt
        : disputed.Overlaps(open) ? DatingDoubt.StretchesDisagree
        : count.NoRhythm > 0.2 ? DatingDoubt.NoYearlyRhythm
        : count.HalvedOrDoubled > 0.1 ? DatingDoubt.UnlikeClimate
        : DatingDoubt.RivalCounts;
}
