using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Models;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.GarbageCollection;

/// <summary>Which of training's entries must stay. Prepared frames and examples are made again from their files, but a checkpoint may be days of work.</summary>
internal sealed class LiveTrainingEntries(IStore store, IReadOnlyList<JobSummary> jobs, CancellationToken cancellation)
{
    public const string Checkpoints = "checkpoints/";

    // A checkpoint's key does not tell its job, so while any job is unfinished, only that of a network that is trained can go.
    public async Task<bool> ContainsAsync(string key) =>
        key.StartsWith(Checkpoints, StringComparison.Ordinal) && jobs.Any(job => job.Phase != TrainingPhase.Finished) && !await IsTrainedAsync(key[Checkpoints.Length..]);

    private async Task<bool> IsTrainedAsync(string digest) =>
        await store.GetAsync<FitProgress>($"fitted/{digest}", cancellation) is { Model: { } model } && await store.ContainsAsync(ModelRegistry.Key(model), cancellation);
}
