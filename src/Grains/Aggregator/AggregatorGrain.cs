using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Grains.GpuWorker;
using IcePipeline.Grains.Queue;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Aggregator;

internal sealed class AggregatorGrain(IStore store, WorkThreads threads, SiloRole role, TimeProvider time) : Grain, IAggregatorGrain, IDisposable
{
    private const int ReportAttempts = 4;

    private readonly Dictionary<(ScoreStep, int), ShardSet<ScoredFile[]>> scoring = [];
    private readonly CancellationTokenSource leaving = new();
    private Task<Plan>? tuning;
    private Task<int[]>? meeting;
    private Task<ReportOutcome>? reporting;

    private string Run => this.GetPrimaryKeyString();

    /// <summary>Where the store has a segment's <see cref="AssembledSegment"/>.</summary>
    public static string AssemblyKey(string run, int segment) => Shard.AnswerKey(run, OwnerOf(segment), 0);

    public Task<bool> AssembleAsync(int segment) =>
        new ShardSet<AssembledSegment>(Run, OwnerOf(segment), AssembleHandler.Name, segment, [new AssembleJob(segment)]).AdvanceAsync(GrainFactory.Queue(), store);

    public Task<int[]?> FindMeetingsAsync()
    {
        var run = Run;
        return SoonAsync(meeting ??= Task.Run(() => FlightMeetings.FindAsync(store, run)));
    }

    public Task<bool> AssembleWithNeighboursAsync(int segment) =>
        new ShardSet<AssembledSegment>(Run, $"meet-{segment}", AssembleHandler.Name, segment, [new AssembleJob(segment, WithNeighbours: true)]).AdvanceAsync(GrainFactory.Queue(), store);

    public async Task<bool> ScoreAsync(ScoreStep step, int segment)
    {
        var shards = scoring[(step, segment)] = scoring.GetValueOrDefault((step, segment)) ?? await RunScores.ShardsAsync(store, Run, step, segment);
        return await shards.AdvanceAsync(GrainFactory.Queue(), store) && scoring.Remove((step, segment));
    }

    public async Task<bool> TuneAsync()
    {
        var run = Run;
        return await SoonAsync(tuning ??= Task.Run(async () => await RunScores.TuneAsync(store, await store.RequireAsync<RunSetup>(RunKeys.Setup(run))))) is not null;
    }

    public async Task<ReportOutcome?> FinishAsync()
    {
        var (run, leave) = (Run, leaving.Token);
        var outcome = await SoonAsync(reporting ??= Task.Run(() => ReportAsync(run, leave)));
        if (outcome is not null)
        {
            DeactivateOnIdle();
        }

        return outcome;
    }

    // A publication under way gets time to end. Then it is stopped, since the next activation publishes again.
    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await Task.WhenAny(reporting ?? Task.CompletedTask, Task.Delay(TimeSpan.FromSeconds(5), time, cancellationToken));
        await leaving.CancelAsync();
        await Task.WhenAny(reporting ?? Task.CompletedTask).WaitAsync(cancellationToken);
    }

    public void Dispose() => leaving.Dispose();

    private static string OwnerOf(int segment) => $"stage-{segment}";

    /// <summary>
    /// While the cluster's membership changes, Orleans may run a second activation, whose publication moves and clears this one's staged files.
    /// A publication can be done again from any point, so this one waits for the other and starts over.
    /// </summary>
    private async Task<ReportOutcome> ReportAsync(string run, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await Reporting.WriteAsync(store, threads, run, cancellation);
            }
            catch (IOException fault) when (attempt < ReportAttempts && !Faults.IsPassing(fault) && !Faults.IsFullDisk(fault))
            {
                await Task.Delay(TimeSpan.FromSeconds(0.5 * attempt), time, cancellation);
            }
        }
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
            throw role.IsOutage(fault) ? new OutageException(Faults.Describe(fault)) : new RunFailedException(Faults.Describe(fault));
        }

        return await work;
    }
}
