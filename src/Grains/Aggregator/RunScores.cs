using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Contracts;
using IcePipeline.Grains.Campaign;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Queue;
using IcePipeline.Grains.Segment;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Aggregator;

/// <summary>A labelled run's scoring shards, and the sums over their answers.</summary>
internal static class RunScores
{
    private const int FramesPerShard = 4;

    public static LabelFolder Labels(RunSetup setup) => new(Locations.OpenTree(setup.Request.Labels!));

    public static string Locate(IStore store, RunSetup setup, string frame) => Locations.OpenTree(new InputWalk(setup.Request, store.Location).Root).Locate(frame);

    /// <summary>The plan by which layers are picked in the end: with labels, at the threshold that they gave.</summary>
    public static async Task<Plan> FinalPlanAsync(IStore store, RunSetup setup, CancellationToken cancellation = default) =>
        setup.Request.Labels is null ? setup.Plan : await store.RequireAsync<Plan>(PlanKey(setup.Run), cancellation);

    public static async Task<ShardSet<ScoredFile[]>> ShardsAsync(IStore store, string run, ScoreStep step, int segment) =>
        new(run, OwnerOf(step, segment), ScoreHandler.Name, segment, await JobsAsync(store, run, step, segment));

    /// <summary>Sums every frame's counts, and fixes the final plan. A threshold that the operator gave stands.</summary>
    public static async Task<Plan> TuneAsync(IStore store, RunSetup setup)
    {
        var (plan, thresholds) = (setup.Plan, new ScoreSettings().Thresholds);
        var sum = new MatchCounts[thresholds];
        await foreach (var file in AnswersAsync(store, setup.Run, ScoreStep.Count).Where(file => file.Curves is not null && setup.Request.Threshold is null))
        {
            sum = BoundaryScores.Sum([sum, (await store.RequireAsync<MatchCurves>(file.Curves!)).Whole()], thresholds);
        }

        plan = sum[0].TrueMatched == 0 ? plan : plan with { Picking = plan.Picking with { Threshold = Scoring.BestThreshold(sum) } };
        await store.AddAsync(PlanKey(setup.Run), plan);
        return plan;
    }

    /// <summary>The run's scores and their pictures, or else why no frame could be scored.</summary>
    public static async Task<(Scores? Scores, ScorePictures? Pictures, string[] Warnings)> SummariseAsync(IStore store, WorkThreads threads, RunSetup setup, Plan plan)
    {
        var files = await AnswersAsync(store, setup.Run, ScoreStep.Measure).ToListAsync();
        ReportedFile[] unscored = [.. files.Where(file => file.Curves is null).Select(file => new ReportedFile(file.Frame.Path, file.Cause!))];
        if (unscored.Length == files.Count)
        {
            return (null, null, [$"No frame has usable labels in {setup.Request.Labels}, so there are no scores.", .. unscored.Take(20).Select(file => $"Not scored: {file.File}: {file.Cause}")]);
        }

        // On a thread of its own, which may wait for the store: counts are fetched one frame at a time.
        return await threads.RunAsync<(Scores?, ScorePictures?, string[])>(
            () =>
            {
                var frames = files.Where(file => file.Curves is not null).Select(file => FrameScore.Of(
                    file.Frame.Path,
                    file.Frame.Recording! with { Simulated = file.Frame.Recording.Simulated || file.SimulatedLabels },
                    store.RequireAsync<MatchCurves>(file.Curves!).GetAwaiter().GetResult(),
                    file.Errors!));
                var given = setup.Request.Threshold is not null;
                var scores = Scoring.Summarise(frames, plan.Picking.Threshold, tuned: !given, given ? null : setup.Plan.Picking.Threshold, plan.Method.Scoring) with { Unscored = unscored };
                var labels = Labels(setup);
                return (scores, ScorePictures.Draw(scores, path =>
                {
                    var traced = new FrameResults(store, plan, files.Find(file => file.Frame.Path == path)!.Frame.ResultId()).ReadTracedAsync(default).GetAwaiter().GetResult();
                    return (traced, labels.Read(labels.Find(Locate(store, setup, path)), LabelTarget.Of(traced.Outline) with { ReadRaster = plan.Method.Scoring.ReadLabels }));
                }), []);
            },
            CancellationToken.None);
    }

    private static string PlanKey(string run) => RunKeys.Of(run, "final-plan");

    private static string OwnerOf(ScoreStep step, int segment) => $"{step.ToString().ToLowerInvariant()}-{segment}";

    private static async Task<ScoreJob[]> JobsAsync(IStore store, string run, ScoreStep step, int segment) =>
        [.. (await store.RequireAsync<SegmentOutcome>(RunKeys.SegmentOutcome(run, segment))).Files.Where(file => file.IsTraced()).Chunk(FramesPerShard).Select(frames => new ScoreJob(step, frames))];

    private static async IAsyncEnumerable<ScoredFile> AnswersAsync(IStore store, string run, ScoreStep step)
    {
        var listing = await store.RequireAsync<Listing>(RunKeys.Listing(run));
        for (var segment = 0; segment < listing.Segments; segment++)
        {
            for (int shard = 0, shards = (await JobsAsync(store, run, step, segment)).Length; shard < shards; shard++)
            {
                foreach (var file in await store.RequireAsync<ScoredFile[]>(Shard.AnswerKey(run, OwnerOf(step, segment), shard)))
                {
                    yield return file;
                }
            }
        }
    }
}
