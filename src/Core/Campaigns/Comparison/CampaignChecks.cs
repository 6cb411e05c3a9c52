using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Date.Checks;

namespace IcePipeline.Campaigns.Comparison;

/// <summary>What can be said only of the transects together, once their files are written.</summary>
internal static class CampaignChecks
{
    public static CampaignReport AddTo(CampaignReport report, CampaignRequest request, Plan plan, ResultFolder folder)
    {
        SurveyBin[] Bins(TransectSummary transect) => SurveyBin.Read(folder.Read(ResultFolder.PathOf(transect.Id, TransectFiles.Rates)));
        var survey = new Survey(report.Transects, Bins, Math.Max(plan.Stakes?.RadiusKm ?? 0, Crossovers.RadiusKm(plan.Firn.BinKm)));
        return report with
        {
            Seasons = [.. report.Transects.GroupBy(transect => transect.Season).OrderBy(season => season.Key, StringComparer.Ordinal).Select(Summarise)],
            Stakes = plan.Stakes is { } stakes ? StakeComparison.Of(request.Stakes!, stakes.Read(request.Stakes!, plan.Firn.LayerDay), stakes.RadiusKm, survey, plan.Firn.LayerDay) : null,
            Crossovers = Crossovers.Of(survey, Crossovers.RadiusKm(plan.Firn.BinKm)),
        };
    }

    private static SeasonSummary Summarise(IGrouping<string, TransectSummary> season)
    {
        var dated = season.Where(transect => transect.Accumulation is not null).ToList();
        return new SeasonSummary(
            season.Key,
            season.DistinctBy(transect => transect.Segment).Count(),
            season.Count(),
            season.Any(transect => transect.LengthKm is not null) ? Math.Round(season.Sum(transect => transect.LengthKm ?? 0), 3) : null,
            dated.Count,
            dated.Min(transect => transect.Accumulation?.OldestYear),
            dated.Count == 0 ? null : SurveyBin.Blend(dated.ConvertAll(transect => (transect.Accumulation!.Mean, (double)transect.Traces))),
            season.Any(transect => transect.Simulated));
    }
}
