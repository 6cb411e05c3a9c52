using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Counting;
using IcePipeline.Pipeline.Date.Flights;
using IcePipeline.Pipeline.Date.Stacking;

namespace IcePipeline.Pipeline.Date.Years;

/// <summary>Blocks that are counted as one column.</summary>
/// <param name="Count">Null if it could not be counted, and <paramref name="Obstacle"/> then says why.</param>
internal sealed record CountedStretch(IReadOnlyList<StackedBlock> Blocks, FirnColumn Column, RatePrior Prior, ColumnCount? Count, DatingDoubt? Obstacle)
{
    // Short enough to lie in one snow zone, and long enough for a layer's patchiness to average out.
    private const double StretchBlocks = 25;

    // With fewer clear layers than this, nothing shows that they are yearly.
    private const int FewestClearLayers = 5;

    /// <summary>
    /// The probability that a year needs. Where summers stand out or a person gave a year, the count rests on evidence. Otherwise
    /// it rests on assumptions about spacing, and must be far surer.
    /// </summary>
    public double SafeProbability => Column.IsTied ? 0.8 : double.Lerp(0.98, 0.8, Math.Clamp((Count!.ContrastDb - 4) / 3, 0, 1));

    /// <summary>Cuts each family of blocks into stretches of equal length.</summary>
    public static IEnumerable<StackedBlock[]> Cut(IEnumerable<StackedBlock> blocks) =>
        blocks.Where(block => block.Reflections.Length > 0).GroupBy(block => block.Family, (_, family) => family.ToArray()).SelectMany(family =>
        {
            var stretches = (int)Math.Max(1, Math.Round(family.Length / StretchBlocks));
            return family.Index().GroupBy(block => block.Index * stretches / family.Length, block => block.Item, (_, stretch) => stretch.ToArray());
        });

    public static CountedStretch Of(StackedBlock[] blocks, SnowYear year, Func<int, int?> knownAge, IReadOnlyList<FlightMeeting> meetings, CountCache counts)
    {
        var column = FirnColumn.Of(blocks, knownAge);
        var prior = new RatePrior(Math.Exp(blocks.Average(block => Math.Log(block.Climate!.ClimateMetresPerYear))), blocks.Average(block => block.Climate!.ClimateError))
        {
            SnowSince = BurialIn(blocks, column, year, meetings.Where(meeting => !meeting.IsEarlier)),
        };
        var tied = column.IsTied;
        if (!tied && column.Reflectors.Count(reflector => reflector.IsTraced) < FewestClearLayers)
        {
            return new CountedStretch(blocks, column, prior, null, DatingDoubt.TooFewLayers);
        }

        var count = counts.Count(column.Reflectors, year.SinceSummerYears, prior, BurialIn(blocks, column, year, meetings.Where(meeting => meeting.IsEarlier)));
        return count is null ? new CountedStretch(blocks, column, prior, null, tied ? DatingDoubt.TiesContradict : DatingDoubt.NoYearlyRhythm)
            : count.FitsEarlierFlight < 0.5 && !tied ? new CountedStretch(blocks, column, prior, null, DatingDoubt.FlightsDisagree)
            : new CountedStretch(blocks, column, prior, count, null);
    }

    /// <summary>What the count says of each layer number, and in how many blocks the layer is seen.</summary>
    public IEnumerable<(int Layer, AgeOdds Odds, AgeOdds WithoutClimate, int Blocks)> Opinions() => Count is null ? []
        : Column.Layers.SelectMany((layers, at) => layers.Select(layer => (layer, Count.Ages[at], Count.AgesWithoutClimate[at], Column.Blocks[at])));

    /// <summary>The snow between this flight and the other that is furthest from it in time, brought from where it was measured to the stretch's mean column.</summary>
    private static Burial? BurialIn(StackedBlock[] blocks, FirnColumn column, SnowYear year, IEnumerable<FlightMeeting> meetings)
    {
        var levels = column.Layers.Zip(column.Reflectors).SelectMany(each => each.First.Select(layer => (layer, each.Second.MassMetres))).ToDictionary();
        float InColumn(StackedBlock block, double massMetres) => (float)Levelling.Interpolate(
            [(0, 0), .. block.Reflections.Where(each => each.MassMetres > 0 && levels.ContainsKey(each.Layer)).Select(each => ((double)each.MassMetres, levels[each.Layer]))],
            massMetres);

        return (
            from meeting in meetings
            let years = meeting.YearsApart(year)
            let mass = Quantiles.Median(meeting.Matches.Where(each => blocks.Contains(each.Block)).Select(each => InColumn(each.Block, each.Match.MassMetres)))
            where years is not null && mass > 0
            select new Burial(mass, years!.Value, Math.Abs(year.LastSummer - meeting.Year.LastSummer))).MaxBy(burial => burial.Years);
    }
}
