using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Training;

internal sealed record AugmentJob(DataRequest Request, PreparationSettings Preparation, LabelledEntry[] Frames);

/// <param name="Made">The examples that the store did not have.</param>
internal sealed record Augmented(int Made);

/// <summary>Puts the examples of a shard of training frames in the store.</summary>
internal sealed class AugmentHandler(IStore store, WorkThreads threads) : IShardHandler
{
    public const string Name = "augment";

    public string Kind => Name;

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        var job = work.Job<AugmentJob>();
        var labelled = new LabelledStore(store, job.Preparation);
        return new Augmented((await Task.WhenAll(job.Frames.Select(frame => threads.RunAsync(() => labelled.Augment(frame, job.Request), cancellation)))).Sum());
    }
}
