using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Plans;

/// <summary>The phases in which a job can end. Campaigns and training jobs have phases of the same names.</summary>
internal enum JobEnd
{
    Finished,
    Cancelled,
    Refused,
    Failed,
    Interrupted,
}

/// <summary>What the stored records of campaigns and training jobs have in common. Only public properties are stored.</summary>
internal abstract record JobState<TSelf>
    where TSelf : JobState<TSelf>
{
    /// <summary>Identifies the job's owner, which alone may write this record. It changes whenever a silo takes the job over.</summary>
    public Guid Driver { get; init; }

    /// <summary>Whether a cluster runs the job, rather than a command's embedded silo.</summary>
    public bool OnCluster { get; init; }

    internal abstract string RunId { get; }

    internal abstract bool Running { get; }

    internal abstract DateTimeOffset LastHeartbeat { get; }

    /// <param name="waitingFor">Why the job is held up, or null if it is not.</param>
    public abstract TSelf WithHeartbeat(DateTimeOffset time, string? waitingFor);

    public abstract TSelf WithEnd(JobEnd end, string? error = null);
}

internal static class JobStates
{
    /// <summary>The lock that every silo of a cluster on a folder store shares while it lives.</summary>
    public const string ClusterLock = "serve";

    // A running job saves its record twice a second.
    private static readonly TimeSpan HeartbeatTimeout = TimeSpan.FromSeconds(45);

    /// <summary>Reads a job's record, and corrects one that says "running" although its process is gone or has stopped saving it.</summary>
    public static async Task<TRecord?> ReadJobStateAsync<TRecord>(this IStore store, string key, string id)
        where TRecord : JobState<TRecord>
    {
        var record = await store.GetAsync<TRecord>(key);
        if (record is { Running: true } && store is FolderStore folder)
        {
            using var freeLock = FileLock.TryTake(folder.LockPath(record.OnCluster ? ClusterLock : id));

            // It may have ended properly since the first reading.
            record = await store.GetAsync<TRecord>(key);
            if (freeLock is not null && record is { Running: true })
            {
                return record.WithEnd(JobEnd.Interrupted);
            }
        }

        return record is { Running: true } && DateTimeOffset.UtcNow - record.LastHeartbeat > HeartbeatTimeout
            ? record.WithHeartbeat(record.LastHeartbeat, "The process that runs it has stopped reporting. It may be suspended, or unable to write to the store.")
            : record;
    }
}
