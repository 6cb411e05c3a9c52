using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Marks;

namespace IcePipeline.Campaigns.Corrections;

/// <summary>The corrections in force when a run began. Later edits wait for the next run, so that all of a result rests on one version.</summary>
/// <param name="Warnings">From taking them in.</param>
internal sealed record RunCorrections(IReadOnlyList<KeptCorrection> Active, IReadOnlyList<string> Warnings)
{
    private const int MostListed = 2000, MostWarned = 5;

    /// <param name="hits">From all segments.</param>
    public CampaignReport AddTo(CampaignReport report, IEnumerable<CorrectionHit> hits)
    {
        var byId = hits.ToLookup(hit => hit.Id);
        var outcomes = Active.Select(kept => Outcome(kept, [.. byId[kept.Id]], report.Task)).ToList();
        var unused = outcomes.FindAll(outcome => outcome.Miss is not null);
        IEnumerable<string> warnings =
        [
            .. unused.Take(MostWarned).Select(outcome => $"{Describe(outcome)} hit nothing: {outcome.Miss}."),
            .. unused.Count > MostWarned ? [$"{Words.Count(unused.Count - MostWarned, "more correction")} hit nothing. The report lists them."] : Array.Empty<string>(),
            .. outcomes.Where(outcome => outcome.Action is "year" or "crust").SelectMany(outcome => outcome.Hits.Where(hit => hit.Overruled is not null)
                .Select(hit => $"{Describe(outcome)} overruled the count in {hit.Segment}: {hit.Overruled}.")).Take(MostWarned),
            .. UndatedCores(report, outcomes),
        ];
        return report with
        {
            Warnings = [.. report.Warnings, .. Warnings, .. warnings],
            Corrections = Active.Count == 0 ? null : new CorrectionReport(
                CorrectionLog.VersionOf(Active), outcomes.Count - unused.Count, unused.Count,
                [.. outcomes.OrderBy(outcome => outcome.Miss is not null ? 0 : outcome.Hits.Any(hit => hit.Overruled is not null) ? 1 : 2).Take(MostListed)]),
        };
    }

    private static string Describe(CorrectionOutcome outcome) => $"The correction {outcome.Id} ({$"{outcome.Action} {outcome.Year}".Trim()} at {outcome.Where})";

    private static CorrectionOutcome Outcome(KeptCorrection kept, List<CorrectionHit> hits, string task)
    {
        var (correction, applied) = (kept.Correction, hits.FindAll(hit => hit.Miss is null));
        var miss = applied.Count > 0 ? null
            : hits.Count > 0 ? hits[0].Miss
            : task != "layers" ? "corrections apply to snow layers only"
            : correction.Core is not null ? $"no track with depths passes within {MarkFinder.CoreReachMetres / 1000} km"
            : "the campaign has no such frame and trace";
        return new CorrectionOutcome(
            kept.Id, correction.Action.ToString().ToLowerInvariant(), correction.Year, correction.Where(), kept.Source,
            applied.ConvertAll(hit => new CorrectedPlace(hit.Segment, hit.Layer, hit.Km, hit.Overruled)), miss);
    }

    private IEnumerable<string> UndatedCores(CampaignReport report, List<CorrectionOutcome> outcomes)
    {
        var seasons = report.Transects.ToLookup(transect => transect.Segment, transect => transect.Season);
        return Active.Zip(outcomes).Where(each => each.First.Correction.Core is { Date: null } && each.Second.Hits.SelectMany(hit => seasons[hit.Segment]).Distinct().Skip(1).Any())
            .Select(each => $"{Describe(each.Second)} was applied to flights of several seasons, though a depth holds for one. Give the core's table a column date.").Take(1);
    }
}
