using IcePipeline.Checks;
using IcePipeline.Comparison;
using IcePipeline.Contracts;
using IcePipeline.Exports;
using IcePipeline.Exports.Formats;
using IcePipeline.Grains.Campaign;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Queue;
using IcePipeline.Grains.Segment;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;
using IcePipeline.Telemetry;

namespace IcePipeline.Grains.Aggregator;

/// <summary>Sums a run's segments into its report, and completes the result folder.</summary>
internal static class Reporting
{
    public static async Task<FrameCounts> WriteAsync(IStore store, WorkThreads threads, string run)
    {
        var setup = await store.RequireAsync<RunSetup>(RunKeys.Setup(run));
        using var span = Instruments.Span("report", setup.TraceParent);
        var plan = await ScoreLedger.FinalPlanAsync(store, setup);
        var (scores, pictures, warnings) = setup.Request.Labels is null ? (null, null, []) : await ScoreLedger.SummariseAsync(store, threads, setup, plan);
        var report = await GatherAsync(store, setup, plan);
        var assumed = new List<string>();
        await threads.RunAsync(() => FirnPlanner.Field(setup.Request.Firn, plan.Firn, assumed), CancellationToken.None);
        report = report with { Scores = scores, Warnings = [.. report.Warnings, .. warnings, .. assumed] };
        var folder = new ResultFolder(Locations.OpenTree(setup.Request.Output));
        return await threads.RunAsync(
            () =>
            {
                report = ResultComparer.AddTo(report, setup.Request);
                report = CampaignChecks.AddTo(report, setup.Request, plan, folder);
                folder.RemoveAllBut(report.Transects.Select(transect => transect.Id));
                LayerFileFolder.RemoveStale(folder, report.Transects, plan, setup.Request.Labels);
                folder.WriteText(ResultFolder.PlanFile, Json.Text(report.Plan));
                pictures?.Write(folder.Tree);
                folder.Tree.Write(ResultFolder.PageFile, stream => ReportPage.Write(stream, report, (transect, file) => folder.Read(ResultFolder.PathOf(transect.Id, file)), pictures));
                folder.WriteText(ResultFolder.ReportFile, Json.Text(report));
                ModelInstruments.RecordScores(report);
                return report.Frames;
            },
            CancellationToken.None);
    }

    private static async Task<CampaignReport> GatherAsync(IStore store, RunSetup setup, Plan plan)
    {
        var listing = await store.RequireAsync<Listing>(RunKeys.Listing(setup.Run));
        var (transects, quarantined, computed, reused) = (new List<TransectSummary>(), new List<ReportedFile>(), 0, 0);
        for (var segment = 0; segment < listing.Segments; segment++)
        {
            var outcome = await store.RequireAsync<SegmentOutcome>(RunKeys.SegmentOutcome(setup.Run, segment));
            var assembled = outcome.Files.Any(file => file.IsTraced())
                ? await store.RequireAsync<AssembledSegment>(Shard.AnswerKey(setup.Run, AggregatorGrain.OwnerOf(segment), 0))
                : new AssembledSegment([], []);
            transects.AddRange(assembled.Transects);
            foreach (var file in outcome.Files.Select(file => assembled.Unjoined.TryGetValue(file.Path, out var cause) ? new(file.Path, Fate.Quarantined, Cause: cause) : file))
            {
                computed += file.Fate == Fate.Computed ? 1 : 0;
                reused += file.Fate == Fate.Reused ? 1 : 0;
                if (file.Fate == Fate.Quarantined)
                {
                    quarantined.Add(new ReportedFile(file.Path, file.Cause!));
                }
                else if (!file.IsTraced())
                {
                    listing.Skipped.Add(file);
                }
            }
        }

        return new CampaignReport
        {
            Campaign = CampaignRecord.IdOf(setup.Request.Output),
            Input = setup.Request.Input,
            Frames = new FrameCounts(computed + reused + quarantined.Count, computed, reused, quarantined.Count),
            Transects = [.. transects.OrderBy(transect => transect.Segment, StringComparer.Ordinal)],
            Quarantined = quarantined,
            Skipped = listing.Skipped.Listed,
            Warnings = [.. listing.Skipped.Warnings()],
            Task = plan.Task.Name,
            Model = setup.Model,
            Plan = plan.ToJson(),
            ProgramVersion = ProgramVersion.Text,
        };
    }
}
