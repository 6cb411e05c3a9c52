using IcePipeline.Collection;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Training.Jobs;

namespace IcePipeline.Grains.Training;

/// <summary>Runs a job in sight of other processes, which read its status from the store and ask there for it to stop.</summary>
internal sealed class JobLoop(string id, string runId, TrainingRun run, IStore store, Patience patience, TimeProvider time)
{
    private static readonly TimeSpan SaveInterval = TimeSpan.FromSeconds(1);

    // A fault of the store's is let pass here. The job meets the same fault, and deals with it.
    public async Task RunAsync(CancellationToken cancelled, CancellationToken leaving)
    {
        using var asked = CancellationTokenSource.CreateLinkedTokenSource(cancelled);
        await patience.OutlastAsync(() => SweepGate.WaitAsync(store, time, leaving), leaving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var working = run.RunAsync(asked.Token, leaving);
        while (await Task.WhenAny(working, Task.Delay(SaveInterval, time, CancellationToken.None)) != working)
        {
            await SaveAndListenAsync(asked).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await working;
    }

    private async Task SaveAndListenAsync(CancellationTokenSource asked)
    {
        // An end that is recorded stands.
        if (run.Status is { Running: true } status && await store.GetTaggedAsync<JobRecord>(JobRecord.Key(id)) is ({ Status.Running: true } stored, var tag) && stored.Run == runId)
        {
            await store.SwapDocumentAsync(JobRecord.Key(id), stored with { Status = status }, tag);
        }

        if (await store.ContainsAsync(CampaignRecord.CancelKey(runId)))
        {
            await asked.CancelAsync();
        }
    }
}
