using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Campaigns.Comparison;

/// <summary>Sums how two results differ in the years of their picks, and in the accumulation of the same frames and years.</summary>
internal sealed class SnowChanges
{
    private long sameYear, otherYear, newlyDated, noLongerDated;
    private PairedSums rates;

    public YearChanges? Years => sameYear + otherYear + newlyDated + noLongerDated == 0 ? null : new(sameYear, otherYear, newlyDated, noLongerDated);

    public AccumulationChange? Accumulation =>
        rates.Count == 0 ? null : new(rates.Count, Math.Round(rates.FirstMean, 4), Math.Round(rates.SecondMean, 4), Math.Round(rates.RmsDifference, 4));

    /// <summary>One frame's picks in both results, and those that are paired.</summary>
    public void AddPicks(List<TablePick> old, List<TablePick> fresh, List<(TablePick Old, TablePick New)> pairs)
    {
        var both = pairs.FindAll(pair => pair.Old.Year is not null && pair.New.Year is not null);
        sameYear += both.Count(pair => pair.Old.Year == pair.New.Year);
        otherYear += both.Count(pair => pair.Old.Year != pair.New.Year);
        newlyDated += fresh.Count(pick => pick.Year is not null) - both.Count;
        noLongerDated += old.Count(pick => pick.Year is not null) - both.Count;
    }

    /// <summary>One segment's <see cref="SegmentTables.YearlyMeans"/> in both results.</summary>
    public void AddRates(Dictionary<(string Frame, int Year), double> old, Dictionary<(string Frame, int Year), double> fresh) =>
        rates = fresh.Where(year => old.ContainsKey(year.Key)).Aggregate(rates, (sums, year) => sums.With(old[year.Key], year.Value));
}
