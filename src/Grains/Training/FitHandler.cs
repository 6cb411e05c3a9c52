using System.Collections.Concurrent;
using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Common;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Storage;
using IcePipeline.Training;

namespace IcePipeline.Grains.Training;

internal sealed record FitJob(Recipe Recipe, StartingWeights? Start);

/// <param name="Refusal">Why there is no result, when trying again could not give one.</param>
internal sealed record Fitted(FitProgress? Result, string? Refusal = null);

/// <summary>Trains one network as one shard, which may last for hours; the worker renews its lease meanwhile.</summary>
internal sealed class FitHandler(IStore store, WorkThreads threads, TimeProvider time) : IShardHandler
{
    public const string Name = "fit";

    private readonly ConcurrentDictionary<string, SemaphoreSlim> turns = [];

    public string Kind => Name;

    public static string DatasetKey(string run) => RunKeys.Of(run, "dataset");

    public static string ProgressKey(string run, int number) => RunKeys.Of(run, $"progress-{number}");

    public async Task<object> RunAsync(ShardWork work, CancellationToken cancellation)
    {
        // A device trains one network at a time, and leaves the others for devices that are free.
        var (shard, turn) = (work.Lease.Shard, turns.GetOrAdd(work.Device.Name, _ => new SemaphoreSlim(1)));
        if (!await turn.WaitAsync(TimeSpan.FromSeconds(1), cancellation))
        {
            throw new ShardDeclinedException();
        }

        try
        {
            var data = await store.RequireAsync<Dataset>(DatasetKey(shard.Run), cancellation);
            return new Fitted(await new Fitting(work.Job<FitJob>(), data, ProgressKey(shard.Run, shard.Number), work.Device, store, threads, time).RunAsync(cancellation));
        }
        catch (UnusableInputException fault)
        {
            return new Fitted(null, $"{work.Job<FitJob>().Recipe.Network}: {fault.Message}");
        }
        finally
        {
            turn.Release();
        }
    }
}
