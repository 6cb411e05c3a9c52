using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Queue;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Grains.Aggregator;

internal sealed class AggregatorGrain(IStore store, WorkThreads threads, TimeProvider time) : Grain, IAggregatorGrain
{
    private bool begun;
    private Task<FrameCounts>? reporting;

    private string Run => this.GetPrimaryKeyString();

    public static string OwnerOf(int segment) => $"assemble-{segment}";

    public async Task BeginAsync()
    {
        if (!begun)
        {
            var setup = await store.RequireAsync<RunSetup>(RunKeys.Setup(Run));
            await Task.Run(() => new ResultFolder(Locations.OpenTree(setup.Request.Output)).Begin(setup.Plan.ToJson()));
            begun = true;
        }
    }

    public Task<bool> AssembleAsync(int segment) =>
        new ShardSet<AssembledSegment>(Run, OwnerOf(segment), AssembleHandler.Name, segment, [new AssembleJob(segment)]).AdvanceAsync(GrainFactory.Queue(), store);

    public async Task<FrameCounts?> FinishAsync()
    {
        await BeginAsync();
        var run = Run;
        reporting ??= Task.Run(() => Reporting.WriteAsync(store, threads, run));
        if (await Task.WhenAny(reporting, Task.Delay(TimeSpan.FromSeconds(1), time)) != reporting)
        {
            return null;
        }

        DeactivateOnIdle();
        return reporting.Exception?.InnerException is { } fault ? throw new RunFailedException(Faults.Describe(fault)) : await reporting;
    }
}
