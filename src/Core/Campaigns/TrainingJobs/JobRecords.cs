using IcePipeline.Campaigns.Plans;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.TrainingJobs;

internal static class JobRecords
{
    public static async Task<JobRecord?> ReadJobAsync(this IStore store, string job) =>
        CampaignRecord.IsId(job) ? await store.ReadJobStateAsync<JobRecord>(JobRecord.Key(job), job) : null;

    /// <summary>The newest first.</summary>
    public static async Task<List<(string Job, JobRecord Record)>> ReadJobsAsync(this IStore store)
    {
        var jobs = new List<(string Job, JobRecord Record)>();
        await foreach (var job in store.ListAsync(JobRecord.Folder).Select(key => key[JobRecord.Folder.Length..]))
        {
            if (await store.ReadJobAsync(job) is { } record)
            {
                jobs.Add((job, record));
            }
        }

        return [.. jobs.OrderByDescending(job => job.Record.Started)];
    }

    public static async Task<JobSummary[]> ListJobsAsync(this IStore store) => [.. (await store.ReadJobsAsync()).Select(job => job.Record.Summary(job.Job))];
}
