using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Methods;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Training;

/// <param name="Threshold">The model's own, so that nothing in the layers' errors is tuned on the test frames.</param>
internal sealed record TestJob(string Model, PreparationSettings Preparation, double Threshold, LabelledEntry[] Frames);

/// <summary>Scores one model on a shard of test frames.</summary>
internal sealed class TestHandler(IStore store, WorkThreads threads) : IShardHandler
{
    public const string Name = "test";

    private static readonly ScoreSettings Settings = new();

    public string Kind => Name;

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var (job, scores) = (work.Job<TestJob>(), new List<FrameScore>());
        var method = MethodList.Of(job.Preparation);
        foreach (var entry in job.Frames)
        {
            var (frame, labels) = await threads.RunAsync(() => new LabelledStore(store, job.Preparation).Frame(entry), cancellation);
            var maps = await work.Device.DetectAsync(job.Model, frame.Picture, cancellation);
            scores.Add(await threads.RunAsync(
                () =>
                {
                    var inferred = method.Tracing.Thin(frame, maps);
                    var errors = method.Scoring.Compare(method.Tracing.Pick(inferred, new PickSettings(job.Threshold)), labels, Settings);
                    return new FrameScore(entry.Name, entry.Season, entry.Segment, entry.Simulated, MatchCurves.Of(EdgePixels.From(inferred), labels, Settings), errors);
                },
                cancellation));
        }

        return scores;
    }
}
