using IcePipeline.Campaigns.Telemetry;
using Orleans.Concurrency;

namespace IcePipeline.Grains.Queue;

/// <summary>Reentrant, so that workers can wait in it for work. The lease table is only touched between awaits.</summary>
[Reentrant, KeepAlive]
internal sealed class QueueGrain(TimeProvider time, SiloRole role) : Grain, IQueueGrain, IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2), GaugeInterval = TimeSpan.FromSeconds(1);

    private readonly LeaseTable leases = new(time, role.LeaseTerm);
    private TaskCompletionSource changed = new();
    private IDisposable[] gauges = [];

    // The gauges are read on other threads, so they get copies.
    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var (depth, ageSeconds) = (0, 0.0);
        gauges = [Instruments.QueueDepth.Watch(() => depth), Instruments.QueueAge.Watch(() => ageSeconds)];
        this.RegisterGrainTimer(() => Task.FromResult((depth, ageSeconds) = (leases.Depth, leases.Age.TotalSeconds)), GaugeInterval, GaugeInterval);
        return Task.CompletedTask;
    }

    public void Dispose() => Array.ForEach(gauges, gauge => gauge.Dispose());

    public Task OfferAsync(Shard[] shards) => Change(() => Array.ForEach(shards, leases.Offer), wake: true);

    public Task<Backlog> GetBacklogAsync(string run, string owner) => Task.FromResult(leases.BacklogOf(run, owner));

    public async Task<Lease?> LeaseAsync(CancellationToken cancellation)
    {
        if (leases.Lease() is { } lease)
        {
            return lease;
        }

        await changed.Task.WaitAsync(LongestWait, time, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        return cancellation.IsCancellationRequested ? null : leases.Lease();
    }

    public Task<bool> RenewAsync(Guid lease) => Task.FromResult(leases.Renew(lease));

    public Task<bool> IsHeldAsync(Guid lease) => Task.FromResult(leases.IsHeld(lease));

    public Task CompleteAsync(Guid lease) => Change(() => leases.Complete(lease), wake: false);

    public Task ReleaseAsync(Guid lease, string? failure) => Change(() => leases.Release(lease, failure), wake: true);

    public Task WithdrawAsync(string run) => Change(() => leases.Withdraw(run), wake: true);

    private Task Change(Action change, bool wake)
    {
        change();
        if (wake)
        {
            Interlocked.Exchange(ref changed, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
        }

        return Task.CompletedTask;
    }
}
