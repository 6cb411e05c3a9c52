using IcePipeline.Telemetry;
using Orleans.Concurrency;

namespace IcePipeline.Grains.Queue;

/// <summary>Reentrant, so that workers can wait in it for work. The book is only touched between awaits.</summary>
[Reentrant, KeepAlive]
internal sealed class QueueGrain(TimeProvider time, SiloRole role) : Grain, IQueueGrain, IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2), Survey = TimeSpan.FromSeconds(1);

    private readonly LeaseBook book = new(time, role.LeaseTerm);
    private TaskCompletionSource news = new();
    private IDisposable[] gauges = [];

    // The gauges are read on other threads, so they get copies.
    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        var (depth, ageSeconds) = (0, 0.0);
        gauges = [Instruments.QueueDepth.Watch(() => depth), Instruments.QueueAge.Watch(() => ageSeconds)];
        this.RegisterGrainTimer(() => Task.FromResult((depth, ageSeconds) = (book.Depth, book.Age.TotalSeconds)), Survey, Survey);
        return Task.CompletedTask;
    }

    public void Dispose() => Array.ForEach(gauges, gauge => gauge.Dispose());

    public Task OfferAsync(Shard[] shards) => Change(() => Array.ForEach(shards, book.Offer), wake: true);

    public Task<Backlog> GetBacklogAsync(string run, string owner) => Task.FromResult(book.BacklogOf(run, owner));

    public async Task<Lease?> LeaseAsync(CancellationToken cancellation)
    {
        if (book.Lease() is { } lease)
        {
            return lease;
        }

        await news.Task.WaitAsync(LongestWait, time, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        return cancellation.IsCancellationRequested ? null : book.Lease();
    }

    public Task<bool> RenewAsync(Guid lease) => Task.FromResult(book.Renew(lease));

    public Task<bool> IsHeldAsync(Guid lease) => Task.FromResult(book.IsHeld(lease));

    public Task CompleteAsync(Guid lease) => Change(() => book.Complete(lease), wake: false);

    public Task ReleaseAsync(Guid lease, string? failure) => Change(() => book.Release(lease, failure), wake: true);

    public Task PostponeAsync(Guid lease, string cause) => Change(() => book.Postpone(lease, cause), wake: false);

    public Task<string?> GetHindranceAsync(string run) => Task.FromResult(book.HindranceOf(run));

    public Task WithdrawAsync(string run) => Change(() => book.Withdraw(run), wake: true);

    private Task Change(Action change, bool wake)
    {
        change();
        if (wake)
        {
            Interlocked.Exchange(ref news, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();
        }

        return Task.CompletedTask;
    }
}
