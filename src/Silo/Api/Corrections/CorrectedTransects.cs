using IcePipeline.Campaigns.Corrections;
using IcePipeline.Campaigns.Viewing;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Silo.Api.Results;
using IcePipeline.Storage;

namespace IcePipeline.Silo.Api.Corrections;

/// <summary>A transect with every correction that is in force, whether or not its files have them yet.</summary>
/// <param name="IsPreview">Whether it was dated here, because its files lack some of the corrections.</param>
/// <param name="Refusal">Why it cannot be corrected; null if it can.</param>
internal sealed record CorrectedTransect(OpenTransect Open, TransectSummary Summary, CampaignCorrections Corrections, IReadOnlyList<CorrectionHit> Hits, bool IsPreview, string? Refusal);

/// <summary>Opens transects as they are corrected, and keeps what it takes to date them again quickly.</summary>
internal sealed class CorrectedTransects(IStore store, SharedCache cache)
{
    public async Task<CorrectedTransect> OpenAsync(CampaignResult result, string transect)
    {
        var summary = result.Find(transect);
        var written = await cache.GetAsync(("transect", result.Version, summary.Id), () => OpenTransect.OpenAsync(result.Tree, summary.Id, store), open => open.Bytes);
        var corrections = await CampaignCorrections.OfAsync(result, cache);
        var asWritten = new CorrectedTransect(written, summary, corrections, [.. WrittenHits(result, summary)], IsPreview: false, Refusal(result, written));
        if (SegmentCorrections.Select(corrections.Pending, summary.Segment, [.. written.Record.Frames.Select(frame => frame.Id)]).Count == 0)
        {
            return asWritten;
        }

        try
        {
            var (open, redated, hits) = await PreviewAsync(result, written, summary.Id, corrections);
            return asWritten with { Open = open, Summary = redated with { Id = summary.Id, Season = summary.Season, Files = summary.Files }, Hits = hits, IsPreview = true };
        }
        catch (UnusableInputException fault)
        {
            return asWritten with { Refusal = $"The newest corrections are not shown. {fault.Message}" };
        }
    }

    /// <summary>Opens a transect that is about to be corrected, and dates it once so that the first correction is as quick as the next.</summary>
    /// <exception cref="UnusableInputException">It cannot be corrected.</exception>
    public async Task<CorrectedTransect> PrepareAsync(CampaignResult result, string transect)
    {
        var current = await OpenAsync(result, transect);
        await (current.Refusal is null ? PreviewAsync(result, current.Open, transect, current.Corrections) : throw new UnusableInputException(current.Refusal));
        return current;
    }

    private static IEnumerable<CorrectionHit> WrittenHits(CampaignResult result, TransectSummary transect) =>
        from outcome in result.Report?.Corrections?.Outcomes ?? []
        let place = outcome.Hits.FirstOrDefault(hit => hit.Segment == transect.Segment)
        select new CorrectionHit(outcome.Id, transect.Segment, place?.Layer, place?.Km, place?.Overruled, outcome.Miss);

    private static string? Refusal(CampaignResult result, OpenTransect transect) =>
        result.Report is null ? "It can be corrected once the campaign has finished."
        : !Redating.Supports(result.Report.Task) ? "Only snow layers that were traced as edges can be corrected."
        : !Locations.MayWrite(result.Record.Status.Output) ? "The silo may only read this result, so it cannot keep corrections."
        : transect.View is null ? "It can be corrected once its echogram is in the store."
        : null;

    private Task<(OpenTransect Open, TransectSummary Summary, IReadOnlyList<CorrectionHit> Hits)> PreviewAsync(
        CampaignResult result, OpenTransect written, string transect, CampaignCorrections corrections) => cache.GetAsync(
        ("corrected", result.Version, transect, corrections.Version),
        async () =>
        {
            var redating = await cache.GetAsync(("redating", result.Version, transect), () => Redating.OpenAsync(result.Tree, transect, store, result.Record.Setup.Request), open => open.Bytes);
            var (dated, hits) = redating.Date(corrections.Active);
            var summary = Task.Run(dated.Summarise);
            return (Open: written.With(dated), await summary, hits);
        },
        preview => preview.Open.Bytes);
}
