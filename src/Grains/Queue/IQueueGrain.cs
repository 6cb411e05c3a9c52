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

    /// <summary>Gives a shard back undone: with the cause if it failed, or with none if the worker is stopping or met an outage.</summary>
    Task ReleaseAsync(Guid lease, string? failure);

    Task WithdrawAsync(string run);
}

internal static class Queues
{
    public static IQueueGrain Queue(this IGrainFactory grains) => grains.GetGrain<IQueueGrain>(0);
}
