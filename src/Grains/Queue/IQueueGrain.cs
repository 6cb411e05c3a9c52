namespace IcePipeline.Grains.Queue;

/// <summary>
/// Leases shards of every kind to the workers that ask. It keeps nothing durable: owners offer again whatever it does not
/// have and has no answer, so a restart leaves no stale lease to wait for.
/// </summary>
[Alias("queue")]
internal interface IQueueGrain : IGrainWithIntegerKey
{
    Task OfferAsync(Shard[] shards);

    Task<Backlog> GetBacklogAsync(string run, string owner);

    /// <summary>Waits a few seconds for work, and gives null if none came.</summary>
    Task<Lease?> LeaseAsync(CancellationToken cancellation);

    /// <summary>False if the lease has expired or its run was withdrawn: the worker should stop.</summary>
    Task<bool> RenewAsync(Guid lease);

    Task<bool> IsHeldAsync(Guid lease);

    Task CompleteAsync(Guid lease);

    /// <summary>Gives a shard back undone: because the worker is leaving, or with the cause if it failed.</summary>
    Task ReleaseAsync(Guid lease, string? failure);

    /// <summary>Gives a shard back undone because of an outage, which fails no run however long it lasts.</summary>
    Task PostponeAsync(Guid lease, string cause);

    /// <summary>Why the run's shards were postponed lately, if they were.</summary>
    Task<string?> GetHindranceAsync(string run);

    Task WithdrawAsync(string run);
}

internal static class Queues
{
    public static IQueueGrain Queue(this IGrainFactory grains) => grains.GetGrain<IQueueGrain>(0);
}
