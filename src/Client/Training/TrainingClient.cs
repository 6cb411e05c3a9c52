using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Models;
using IcePipeline.Storage;

namespace IcePipeline.Client.Training;

/// <summary>What 'status', 'cancel' and 'retry' do with training jobs: the cluster's, or else those of a store of this machine.</summary>
internal sealed class TrainingClient(Invocation call, ClusterConnection? cluster)
{
    private static readonly TimeSpan Stopping = TimeSpan.FromSeconds(30), Look = TimeSpan.FromMilliseconds(100);

    private FolderStore Store => LocalCampaigns.For(call).Store;

    public static async Task<TrainingStatus?> StatusAsync(ITrainingGrain grain, CancellationToken cancellation) => await AskAsync<TrainingStatus>(grain.GetStatusAsync, cancellation);

    public static string Line(JobSummary job) =>
        $"{job.Job}: {(job.WaitingFor is null ? job.Phase.ToString().ToLowerInvariant() : "held up")}"
        + (job.Running ? $", {job.Done:N0} of {job.Total:N0}" : "") + ((job.Error ?? job.WaitingFor) is { } cause ? $": {cause}" : "");

    public async Task<JobSummary[]> ListAsync() =>
        cluster is null ? await Store.ListJobsAsync() : (await AskAsync<JobSummary[]>(async () => await cluster.Client.AnySilo.ListJobsAsync(), call.Cancellation))!;

    /// <summary>This and the next two give the command's exit code, or null if there is no such job.</summary>
    public async Task<int?> ShowAsync(string id) => await FindAsync(id) is { } record ? Answer(record.Summary(id), []) : null;

    public async Task<int?> CancelAsync(string id)
    {
        if (await FindAsync(id) is not { } record)
        {
            return null;
        }

        var wasRunning = record.Status.Running;
        for (var start = TimeProvider.System.GetTimestamp(); record.Status.Running; record = await FindAsync(id) ?? throw new CommandFailedException("The job's record was removed from the store."))
        {
            if (TimeProvider.System.GetElapsedTime(start) > Stopping)
            {
                throw new CommandFailedException($"{id} was asked to stop, and has not yet. Its process may be suspended.");
            }

            await (cluster is null ? Store.CreateAsync(CampaignRecord.CancelKey(record.Run), [], call.Cancellation) : cluster.Grains.GetGrain<ITrainingGrain>(id).CancelAsync());
            await Task.Delay(Look, call.Cancellation);
        }

        return Answer(record.Summary(id), wasRunning ? [] : ["It was not running."]);
    }

    public async Task<int?> RetryAsync(string id, StartSilo startSilo)
    {
        if (await FindAsync(id) is not { } record)
        {
            return null;
        }

        var job = new TrainingJob(call, record.Status.Running ? throw new UnusableInputException($"{id} is still running.") : record.Request);
        if (call.Get(ClusterFlags.Detach))
        {
            return await job.DetachAsync();
        }

        var status = await job.RunAsync(startSilo);
        var summary = (record with { Status = status }).Summary(record.Request.Id());
        return Answer(summary, ["The command that began this job collects its result at once, and carries out --out and --name."], TrainingJob.ExitCodeOf(status));
    }

    private static async Task<T?> AskAsync<T>(Func<Task<string?>> ask, CancellationToken cancellation)
        where T : class => await IcePipelineClient.WithRetriesAsync(ask, cancellation) is { } text ? JsonSerializer.Deserialize<T>(text, Json.Compact) : null;

    private async Task<JobRecord?> FindAsync(string id) =>
        !CampaignRecord.IsId(id) || !id.StartsWith("training-", StringComparison.Ordinal) ? null
        : cluster is null ? await Store.ReadJobAsync(id)
        : await AskAsync<JobRecord>(cluster.Grains.GetGrain<ITrainingGrain>(id).GetRecordAsync, call.Cancellation);

    private int Answer(JobSummary job, string[] notes, int exitCode = ExitCode.Done)
    {
        var retry = cluster is null ? LocalCampaigns.For(call).Hint("retry", job.Job) : ClusterFlags.Hint(call, "retry", job.Job);
        string[] hints = job.Phase is TrainingPhase.Cancelled or TrainingPhase.Failed or TrainingPhase.Interrupted ? [$"Resume it from its last checkpoint: {retry}"] : [];
        return call.Answer(job, [Line(job), .. job.Models.Select(model => $"  trained {ModelRegistry.Short(model)}"), .. notes, .. hints], exitCode);
    }
}
