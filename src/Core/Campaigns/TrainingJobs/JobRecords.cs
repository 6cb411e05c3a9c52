using IcePipeline.Campaigns.Plans;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.TrainingJobs;

internal static class JobRecords
{
    public static async Task<JobRecord?> ReadJobAsync(this IStore store, string job) =>
        CampaignRecord.IsId(job) ? await store.ReadJobStateAsync<JobRecord>(JobRecord.Key(job), job) : null;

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
