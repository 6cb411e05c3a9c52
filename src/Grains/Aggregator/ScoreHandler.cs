using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Campaigns.Telemetry;
using IcePipeline.Common;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Aggregator;

internal enum ScoreStep
{
    /// <summary>Match crests with labels at every threshold.</summary>
    Count,

    /// <summary>Pick layers at the dataset's threshold, and compare them with the labels.</summary>
    Measure,
}

internal sealed record ScoreJob(ScoreStep Step, FrameOutcome[] Frames);

/// <summary>What a step found for one frame.</summary>
/// <param name="Curves">The store's key for its counts; null, with a cause, if it has no usable labels.</param>
internal sealed record ScoredFile(FrameOutcome Frame, string? Curves = null, LayerErrors? Errors = null, bool SimulatedLabels = false, string? Cause = null);

/// <summary>Scores a shard of traced frames against their labels. Counts are kept by content, so a second run matches nothing again.</summary>
internal sealed class ScoreHandler(IStore store, WorkThreads threads, TimeProvider time) : IShardHandler
{
    public const string Name = "score";

    // Raise it when the same crests and labels would give other counts.
    private const int CountingVersion = 2;

    private static readonly ScoreSettings Settings = new();

    private readonly RunCache<LabelFolder> labelsOfRun = new(time);

    public string Kind => Name;

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var (job, setup) = (work.Job<ScoreJob>(), work.Setup);
        var labels = await threads.RunAsync(() => labelsOfRun.Get(setup.Run, () => RunScores.Labels(setup)), cancellation);
        var plan = job.Step == ScoreStep.Count ? setup.Plan : await RunScores.FinalPlanAsync(store, setup, cancellation);
        var scored = new List<ScoredFile>();
        foreach (var frame in job.Frames)
        {
            scored.Add(await ScoreAsync(job.Step, frame, plan, labels, RunScores.Locate(store, setup, frame.Path), cancellation));
        }

        return scored;
    }

    private async Task<ScoredFile> ScoreAsync(ScoreStep step, FrameOutcome frame, Plan plan, LabelFolder labels, string location, CancellationToken cancellation)
    {
        var results = new FrameResults(store, plan, frame.ResultId());
        var inferred = await results.RequireInferredAsync(cancellation);

        // Frames without labels are picked at the same threshold too, since they are joined with the others.
        var traced = step == ScoreStep.Measure ? await threads.RunAsync(() => Instruments.TimeStage("pick", () => plan.Method.Tracing.Pick(inferred, plan.Picking)), cancellation) : null;
        if (traced is not null)
        {
            await results.AddAsync(traced, cancellation);
        }

        LayerLabels truth;
        string key;
        try
        {
            (truth, key) = await threads.RunAsync(
                () =>
                {
                    var file = labels.Find(location);
                    var read = labels.Read(file, LabelTarget.Of(inferred.Outline) with { ReadRaster = plan.Method.Scoring.ReadLabels });
                    return (read, Digests.Key("counted", Digests.OfValues(plan.InferenceDigest(frame.ResultId()), labels.DigestOf(file), Settings, CountingVersion)));
                },
                cancellation);
        }
        catch (UnusableInputException fault)
        {
            return new ScoredFile(frame, Cause: fault.CauseFor(location));
        }

        if (!await store.ContainsAsync(key, cancellation))
        {
            await store.AddAsync(key, await threads.RunAsync(() => Instruments.TimeStage(Name, () => MatchCurves.Of(EdgePixels.From(inferred), truth, Settings)), cancellation), cancellation);
        }

        var errors = traced is null ? null : await threads.RunAsync(() => plan.Method.Scoring.Compare(traced, truth, Settings), cancellation);
        return new ScoredFile(frame, key, errors, truth.Simulated);
    }
}
