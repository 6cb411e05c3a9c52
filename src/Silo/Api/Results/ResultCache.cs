using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Campaigns.Viewing;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Read;
using IcePipeline.Silo.Api.Campaigns;
using IcePipeline.Silo.Api.Corrections;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Silo.Api.Results;

/// <summary>Opens campaigns' results, and keeps those in use.</summary>
internal sealed class ResultCache(IStore store, SharedCache cache, CorrectedTransects corrected, TimeProvider time)
{
    public async Task<CampaignResult> OpenAsync(string campaign) => await OpenAsync(await store.FindCampaignAsync(campaign));

    public async Task<CampaignResult> OpenAsync(CampaignRecord record)
    {
        // A whole result is shown until its replacement is whole, whatever has become of the run that would replace it.
        var (tree, run) = (Locations.OpenTree(record.Status.Output), record.Setup.Run);
        if (tree.Describe(ResultFolder.ReportFile) is { } facts)
        {
            // The report's own digest is in the version, since a result is replaced a moment before its campaign is marked as finished.
            var state = (run, record.Status.Phase == CampaignPhase.Finished);
            var (report, version) = await cache.GetAsync(
                ("report", state, facts),
                () => Task.FromResult((ResultDocuments.Report(tree), Digests.OfValues(state.ToString(), new ResultFolder(tree).Measure(ResultFolder.ReportFile))[..12])),
                _ => 2 * facts.Length);
            return new CampaignResult(record, tree, version, report, report.Transects, report.Quarantined);
        }

        if (record.Status.Phase == CampaignPhase.Finished)
        {
            throw ProblemException.NotFound($"{record.Status.Output} has no {ResultFolder.ReportFile} any more. Retrying the campaign writes the result again.");
        }

        var unfinished = await cache.GetAsync(("run", run), () => Task.FromResult(new UnfinishedRun(store, run, time)), _ => 4000L * record.Status.Segments);
        var (transects, quarantined) = await unfinished.ReadAsync(record.Status);
        return new CampaignResult(record, new StagedTree(tree, stage: "", unfinished.Stages), Digests.OfValues(run)[..12], null, transects, quarantined);
    }

    /// <summary>A transect's own picks, or another campaign's picks of its frames. That may have cut the segment elsewhere, and so give several tables.</summary>
    public async Task<IReadOnlyList<PlacedPicks>> PicksAsync(string campaign, string transect, string? overlay)
    {
        var result = await OpenAsync(campaign);
        var open = (await corrected.OpenAsync(result, transect)).Open;
        if (overlay is null)
        {
            return [open.Picks];
        }

        var other = await OpenAsync(overlay);
        var segment = FrameName.ArchiveSegment(result.Find(transect).Segment);
        var sharing = other.Transects.Where(summary => FrameName.ArchiveSegment(summary.Segment) == segment).ToList();
        var key = ("overlay", result.Version, transect, open.Tiles is null, other.Version, sharing.Count);
        var tables = await cache.GetAsync(key, () => Task.FromResult(Place(open, other.Tree, sharing)), placed => (open.Tiles?.Bytes ?? 0) + placed.Sum(table => table.Bytes));
        return [.. tables.Select(table => table.Picks)];
    }

    private static List<(PlacedPicks Picks, long Bytes)> Place(OpenTransect open, IFileTree other, List<TransectSummary> transects)
    {
        var digests = open.Record.Frames.Select(frame => frame.InputDigest).ToHashSet();
        return
        [
            .. transects.Select(summary => (summary.Id, Record: TransectRecord.Read(other, summary.Id)))
                .Where(transect => transect.Record.Frames.Any(frame => digests.Contains(frame.InputDigest)))
                .Select(transect => transect.Record.ReadTable(other, transect.Id))
                .Select(table => (open.Place(table), table.Bytes)),
        ];
    }
}
