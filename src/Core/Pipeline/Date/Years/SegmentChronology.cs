using IcePipeline.Pipeline.Date.Counting;
using IcePipeline.Pipeline.Date.Flights;
using IcePipeline.Pipeline.Date.Marks;
using IcePipeline.Pipeline.Date.Stacking;

namespace IcePipeline.Pipeline.Date.Years;

/// <summary>The years of a whole segment.</summary>
/// <param name="Ages">By layer number, for horizons that are traced and those that are not. A layer that is not here is undated.</param>
/// <param name="Stretches">Along the whole segment, in order.</param>
/// <param name="SameAs">Horizons of one summer, on either side of a gap, take the lowest of their numbers in the tables.</param>
internal sealed record SegmentChronology(IReadOnlyDictionary<int, LayerAge> Ages, IReadOnlyList<DatedStretch> Stretches, IReadOnlyDictionary<int, int> SameAs)
{
    public IReadOnlyList<SnowSinceFlight> BetweenFlights { get; init; } = [];

    /// <summary>The other segments, if they helped to date this one. They are then no independent check of it.</summary>
    public IReadOnlyList<string> JoinedWith { get; init; } = [];

    /// <summary>The segments that give some of these layers other years.</summary>
    public IReadOnlyList<string> DisagreesWith { get; init; } = [];

    /// <param name="known">At most one for each layer, and none younger than the last summer.</param>
    public static SegmentChronology Of(IReadOnlyList<StackedBlock> blocks, SnowYear year, IReadOnlyList<KnownLayer> known, IReadOnlyList<FlightMeeting> meetings, CountCache counts)
    {
        var knownAges = known.ToDictionary(layer => layer.Layer, layer => (int?)(year.LastSummer + 1 - layer.Year ?? 0));
        StackedBlock[][] cut = [.. CountedStretch.Cut(blocks)];
        var stretches = new CountedStretch[cut.Length];
        Parallel.For(0, cut.Length, new ParallelOptions { MaxDegreeOfParallelism = counts.Threads }, at =>
            stretches[at] = CountedStretch.Of(cut[at], year, knownAges.GetValueOrDefault, meetings, counts));
        var years = new LayerYears(stretches, year, knownAges.ContainsKey, meetings);
        return new SegmentChronology(years.Ages, [.. Parts(blocks, stretches).Select(part => DatedStretch.Of(part.Blocks, part.Stretch, year, years))], EqualYears(blocks, years))
        {
            DisagreesWith = [.. years.Disagreeing],
            BetweenFlights =
            [
                .. from meeting in meetings
                   where meeting.IsEarlier && meeting.YearsApart(year) is not null
                   from each in meeting.Matches
                   where each.Match.MassMetres > 0
                   select new SnowSinceFlight(each.Block.StartMetres, each.Block.EndMetres, meeting.Year.Flown, each.Match.MassMetres, each.Match.ErrorMetres),
            ],
        };
    }

    /// <summary>The number that a horizon has in the tables.</summary>
    public int NumberOf(int layer) => SameAs.GetValueOrDefault(layer, layer);

    public DatedStretch StretchAt(double alongMetres) => Stretches.FirstOrDefault(stretch => stretch.EndMetres >= alongMetres) ?? Stretches[^1];

    public List<DatedStretch> StretchesWithin(double startMetres, double endMetres) =>
    [
        .. Stretches.Where(stretch => stretch.EndMetres >= startMetres && stretch.StartMetres <= endMetres)
            .Select(stretch => stretch with { StartMetres = Math.Max(startMetres, stretch.StartMetres), EndMetres = Math.Min(endMetres, stretch.EndMetres) }),
    ];

    /// <summary>The runs of blocks that were counted together, or not at all.</summary>
    private static List<(CountedStretch? Stretch, List<StackedBlock> Blocks)> Parts(IReadOnlyList<StackedBlock> blocks, CountedStretch[] stretches)
    {
        var stretchOf = stretches.SelectMany(stretch => stretch.Blocks.Select(block => (block, stretch))).ToDictionary();
        var parts = new List<(CountedStretch? Stretch, List<StackedBlock> Blocks)>();
        foreach (var block in blocks)
        {
            var stretch = stretchOf.GetValueOrDefault(block);
            if (parts is not [.., var last] || !ReferenceEquals(last.Stretch, stretch) || (last.Blocks[0].Climate is null) != (block.Climate is null))
            {
                parts.Add((stretch, []));
            }

            parts[^1].Blocks.Add(block);
        }

        return parts;
    }

    private static Dictionary<int, int> EqualYears(IReadOnlyList<StackedBlock> blocks, LayerYears years)
    {
        var blocksOf = blocks.SelectMany((block, at) => block.Reflections.Where(each => each.Traced).Select(each => (each.Layer, at))).ToLookup(each => each.Layer, each => each.at);
        var sameAs = new Dictionary<int, int>();
        foreach (var summer in years.Ages.Values.Where(age => age.Year is not null && blocksOf.Contains(age.Layer)).OrderBy(age => age.Layer).GroupBy(age => age.Year))
        {
            var taken = new HashSet<int>();
            foreach (var age in summer.Where(age => !taken.Overlaps(blocksOf[age.Layer])))
            {
                taken.UnionWith(blocksOf[age.Layer]);
                sameAs[age.Layer] = summer.First().Layer;
            }
        }

        return sameAs;
    }
}
