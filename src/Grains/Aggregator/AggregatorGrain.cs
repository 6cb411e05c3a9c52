using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Queue;
using IcePipeline.Plans;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Grains.Aggregator;

internal sealed class AggregatorGrain(IStore store, WorkThreads threads, SiloRole role, TimeProvider time) : Grain, IAggregatorGrain
{
    private readonly Dictionary<(ScoreStep, int), ShardSet<ScoredFile[]>> scoring = [];
    private bool begun;
    private Task<Plan>? tuning;
    private Task<FrameCounts>? reporting;

    private string Run => this.GetPrimaryKeyString();

    public static string OwnerOf(int segment) => $"assemble-{segment}";

    public async Task BeginAsync()
    {
        // Once a run, whatever becomes of this grain: a second time could take away a report that is already written.
        if (!begun && !await store.ContainsAsync(RunKeys.Of(Run, "begun")))
        {
            var setup = await store.RequireAsync<RunSetup>(RunKeys.Setup(Run));
            await Task.Run(() => new ResultFolder(Locations.OpenTree(setup.Request.Output)).Begin(setup.Plan.ToJson()));
            await store.CreateAsync(RunKeys.Of(Run, "begun"), []);
        }

        begun = true;
    }

    public Task<bool> AssembleAsync(int segment) =>
        new ShardSet<AssembledSegment>(Run, OwnerOf(segment), AssembleHandler.Name, segment, [new AssembleJob(segment)]).AdvanceAsync(GrainFactory.Queue(), store);

    public async Task<bool> ScoreAsync(ScoreStep step, int segment)
    {
        var shards = scoring[(step, segment)] = scoring.GetValueOrDefault((step, segment)) ?? await ScoreLedger.ShardsAsync(store, Run, step, segment);
        return await shards.AdvanceAsync(GrainFactory.Queue(), store) && scoring.Remove((step, segment));
    }

    public async Task<bool> TuneAsync()
    {
        var run = Run;
        return await SoonAsync(tuning ??= Task.Run(async () => await ScoreLedger.TuneAsync(store, await store.RequireAsync<RunSetup>(RunKeys.Setup(run))))) is not null;
    }

    public async Task<FrameCounts?> FinishAsync()
    {
        await BeginAsync();
        var run = Run;
        var frames = await SoonAsync(reporting ??= Task.Run(() => Reporting.WriteAsync(store, threads, run)));
        if (frames is not null)
        {
            DeactivateOnIdle();
        }

        return frames;
    }

    /// <summary>The result of background work if it comes within a second; no call may wait for long work.</summary>
    private async Task<T?> SoonAsync<T>(Task<T> work)
        where T : class
    {
        if (await Task.WhenAny(work, Task.Delay(TimeSpan.FromSeconds(1), time)) != work)
        {
            return null;
        }

        if ((work.Exception?.InnerException ?? (work.IsCanceled ? new OperationCanceledException() : null)) is { } fault)
        {
            DeactivateOnIdle();
            throw role.WaitsOut(fault) ? new OutageException(Faults.Describe(fault)) : new RunFailedException(Faults.Describe(fault));
        }

        return await work;
    }
}
