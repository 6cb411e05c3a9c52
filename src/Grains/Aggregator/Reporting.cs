using IcePipeline.Campaigns.Comparison;
using IcePipeline.Campaigns.Handover;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Grains.Campaign;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Segment;
using IcePipeline.Models;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Dataset;
using IcePipeline.Outputs.Exports;
using IcePipeline.Outputs.Report;
using IcePipeline.Outputs.Tables;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Grains.Aggregator;

/// <summary>Sums a run's segments into its report, and publishes the result.</summary>
internal static class Reporting
{
    public static async Task<ReportOutcome> WriteAsync(IStore store, WorkThreads threads, string run, CancellationToken cancellation)
    {
        var setup = await store.RequireAsync<RunSetup>(RunKeys.Setup(run), cancellation);
        using var span = Instruments.Span("report", setup.TraceParent);
        var plan = await RunScores.FinalPlanAsync(store, setup, cancellation);
        var (scores, pictures, warnings) = setup.Request.Labels is null ? (null, null, []) : await RunScores.SummariseAsync(store, threads, setup, plan);
        var (report, stages, assembled) = await GatherAsync(store, setup, plan);
        var assumed = new List<string>();
        await threads.RunAsync(() => FirnPlanner.Field(setup.Request.Firn, plan.Firn, assumed), cancellation);
        report = report with { Scores = scores, Warnings = [.. report.Warnings, .. warnings, .. assumed] };

        // These are read on a thread of its own, which may wait for the store, one segment at a time.
        var parts = assembled.SelectMany(key => store.RequireAsync<AssembledSegment>(key, cancellation).GetAwaiter().GetResult().Parts);
        var tree = Locations.OpenTree(setup.Request.Output);
        var model = await new ModelRegistry(store).FindAsync(plan.ModelDigest, cancellation) ?? throw store.Lost(ModelRegistry.Key(plan.ModelDigest));
        var (handover, copies) = (new HandoverWriter(setup.Request, plan, model), new List<ResultPart>());
        var publication = new Publication(tree, parts.Concat(copies));

        // The campaign holds the lock too, but may have lost it while its silo was away.
        await using var writer = await WriterLock.TakeAsync(store, setup.Request.Output, cancellation);
        var losses = await threads.RunAsync(() => new Losses(tree, () => new FrameSet(parts.SelectMany(part => part.Frames))), cancellation);
        try
        {
            report = report with { Warnings = [.. report.Warnings, .. losses.Accept(setup.Request.Replace)] };
        }
        catch (UnusableInputException refusal)
        {
            var causes = report.Quarantined.Take(3).Select(file => PrintableText.Line($"Quarantined {file.File}: {file.Cause}"));
            return new ReportOutcome(report.Frames, Refusal: string.Join('\n', causes.Append(refusal.Message)));
        }

        var reportPart = await threads.RunAsync(Stage, cancellation);
        if (await store.GetAsync<CampaignRecord>(CampaignRecord.Key(report.Campaign), cancellation) is not { Status.Running: true } record
            || record.Setup.Run != run)
        {
            throw new RunFailedException("The run was cancelled before its result was published.");
        }

        // The wait is not cancelled, so that the lock is held for as long as files change.
        return await threads.RunAsync(Publish, CancellationToken.None);

        ResultPart Stage()
        {
            var stage = Guid.NewGuid().ToString("N");
            var staged = new StagedTree(tree, stage, stages);
            var folder = new ResultFolder(staged);
            copies.AddRange(handover.StageInputs(tree, stage));
            report = report with { Warnings = [.. report.Warnings, .. SetAside.Warning(publication.FilesToSetAside(), "were moved")] };
            report = ResultComparer.AddTo(report, setup.Request, staged);
            report = CampaignChecks.AddTo(report, setup.Request, plan, folder);
            var climateModel = setup.Request.Grid.CompareClimate is { } location ? SideFile.Unchanged(location, plan.Grid.ClimateModelDigest) : null;
            report = new CampaignDataset(staged, plan.Grid, plan.Firn.LayerDay).AddTo(report, climateModel);
            ReviewTable.Write(report, folder);
            folder.WriteText(ResultFolder.PlanFile, Json.Text(report.Plan));
            pictures?.Write(staged);
            ReportFigures.Write(folder, report);
            var account = handover.StageAccount(folder, report);
            string[] files = [.. ResultFolder.ReportFiles.Where(file => staged.Written.Contains(file) || file == ResultFolder.ReportFile)];
            staged.Write(ResultFolder.PageFile, stream => ReportPage.Write(stream, report, account, folder.Read, files, pictures));
            staged.Write(ResultFolder.ReportFile, stream => Json.Write(stream, report));
            return new ResultPart("report", stage, [], [.. staged.Written.Select(folder.Measure)]);
        }

        ReportOutcome Publish()
        {
            publication.Publish(reportPart, () => LayerFileFolder.RemoveStale(new ResultFolder(tree), report.Transects, plan.Exports, setup.Request.Labels), cancellation);
            ModelInstruments.RecordScores(report);
            return new ReportOutcome(report.Frames, Failure: NothingTraced(report));
        }
    }

    private static string? NothingTraced(CampaignReport report) => report.Frames.AllQuarantined() && report.Quarantined is [var first, ..]
        ? PrintableText.Line($"No frame could be used: every file was quarantined, such as {first.File}: {first.Cause}")
        : null;

    /// <summary>With each transect's stage, and the store's keys of the assembled segments.</summary>
    private static async Task<(CampaignReport, Dictionary<string, string>, List<string>)> GatherAsync(IStore store, RunSetup setup, Plan plan)
    {
        var (stages, keys, hits) = (new Dictionary<string, string>(), new List<string>(), new List<CorrectionHit>());
        var listing = await store.RequireAsync<Listing>(RunKeys.Listing(setup.Run));
        var (transects, quarantined, computed, reused) = (new List<TransectSummary>(), new List<ReportedFile>(), 0, 0);
        for (var segment = 0; segment < listing.Segments; segment++)
        {
            var outcome = await store.RequireAsync<SegmentOutcome>(RunKeys.SegmentOutcome(setup.Run, segment));
            var assembled = new AssembledSegment([], []);
            if (outcome.Files.Any(file => file.IsTraced()))
            {
                keys.Add(AggregatorGrain.AssemblyKey(setup.Run, segment));
                assembled = await store.RequireAsync<AssembledSegment>(keys[^1]);
                assembled.Stages().ToList().ForEach(stage => stages[stage.Key] = stage.Value);
            }

            transects.AddRange(assembled.Transects);
            hits.AddRange(assembled.Hits);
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

        var report = new CampaignReport
        {
            Campaign = CampaignRecord.IdOf(setup.Request.Output),
            Input = setup.Request.Input,
            MoreInputs = setup.Request.MoreInputs,
            Frames = new FrameCounts(computed + reused + quarantined.Count, computed, reused, quarantined.Count),
            Transects = [.. transects.OrderBy(transect => transect.Segment, StringComparer.Ordinal)],
            Quarantined = quarantined,
            Skipped = listing.Skipped.Listed,
            Warnings = [.. listing.Skipped.Warnings()],
            Task = plan.Method.Name,
            Model = setup.Model,
            Plan = plan.ToJson(),
            ProgramVersion = ProgramVersion.Text,
        };
        return ((await AssembleHandler.ReadCorrectionsAsync(store, setup.Run)).AddTo(report, hits), stages, keys);
    }
}
