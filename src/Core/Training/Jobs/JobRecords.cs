using IcePipeline.Plans;
using IcePipeline.Storage;

namespace IcePipeline.Training.Jobs;

/// <summary>Reads training jobs as they stand. On a folder store, locks tell a running job from one whose process is gone.</summary>
internal static class JobRecords
{
    public static async Task<JobRecord?> ReadJobAsync(this IStore store, string job)
    {
        var record = CampaignRecord.IsId(job) ? await store.GetAsync<JobRecord>(JobRecord.Key(job)) : null;
        if (record is not { Status.Running: true } || store is not FolderStore folder)
        {
            return record;
        }

        using var unheld = FileLock.TryTake(folder.LockPath(record.OnCluster ? CampaignRecords.ClusterLock : job));

        // It may have ended properly since the first reading.
        record = await store.GetAsync<JobRecord>(JobRecord.Key(job));
        return unheld is not null && record is { Status.Running: true } ? record with { Status = record.Status with { Phase = TrainingPhase.Interrupted } } : record;
    }

    /// <summary>The newest first.</summary>
    public static async Task<JobSummary[]> ListJobsAsync(this IStore store)
    {
        var jobs = new List<JobSummary>();
        await foreach (var job in store.ListAsync(JobRecord.Folder).Select(key => key[JobRecord.Folder.Length..]))
        {
            if (await store.ReadJobAsync(job) is { } record)
            {
                jobs.Add(record.Summary(job));
            }
        }

        return [.. jobs.OrderByDescending(job => job.Started)];
    }
}
