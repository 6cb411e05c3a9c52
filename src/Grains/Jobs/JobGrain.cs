using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Grains.Queue;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Jobs;

/// <summary>Starts, cancels and resumes a <see cref="Job{TRecord}"/>. If its silo is lost, a reminder activates the grain elsewhere to resume it.</summary>
internal abstract class JobGrain<TRecord>(JobServices services) : BackgroundGrain, IJobGrain, IRemindable
    where TRecord : JobState<TRecord>
{
    private const string ReminderName = "resume";

    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private Job<TRecord>? job;

    protected JobServices Services => services;

    protected IStore Store => services.Store;

    protected abstract string RecordKey { get; }

    /// <summary>Null unless the job runs here, or has ended here without its end being saved.</summary>
    protected TRecord? LiveRecord => job?.LiveRecord;

    public Task ReportShardAsync(ShardReport report)
    {
        job?.Receive(report);
        return Task.CompletedTask;
    }

    public Task<string?> GetLiveRecordAsync() => Task.FromResult(LiveRecord is { } record ? JsonSerializer.Serialize(record, Json.Compact) : null);

    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        await ResumeAsync(record => record.OnCluster == services.Role.InCluster);
        if (BackgroundTask.IsCompleted && await this.GetReminder(ReminderName) is { } reminder)
        {
            await this.UnregisterReminder(reminder);
        }
    }

    /// <param name="resumed">Whether an earlier owner began this run.</param>
    protected abstract Job<TRecord> CreateJob(TRecord record, bool resumed);

    /// <summary>The record with which an interrupted job goes on.</summary>
    protected virtual TRecord PrepareToResume(TRecord record) => record;

    /// <summary>The job as it stands. In a cluster this also resumes a job whose silo died, sooner than the reminder would.</summary>
    protected async Task<TRecord?> GetCurrentAsync()
    {
        if (services.Role.InCluster)
        {
            await ResumeAsync(record => record.OnCluster);
        }

        return LiveRecord ?? await Store.ReadJobStateAsync<TRecord>(RecordKey, Id);
    }

    protected async Task StartAsync(TRecord record)
    {
        // A cancelled run may still be removing its working documents.
        await WaitForEndAsync();
        await TakeOverAsync(record, await Store.GetAsync<TRecord>(RecordKey), resumed: false);
    }

    /// <summary>Takes over a job that the store shows as running, if it does not run here.</summary>
    protected async Task ResumeAsync(Func<TRecord, bool> mayTakeOver)
    {
        if (LiveRecord is null && await Store.GetAsync<TRecord>(RecordKey) is { Running: true } stored && mayTakeOver(stored))
        {
            await TakeOverAsync(PrepareToResume(stored), stored, resumed: true);
        }
    }

    protected async Task CancelJobAsync()
    {
        if (await GetCurrentAsync() is not { Running: true } record)
        {
            return;
        }

        if (LiveRecord is null)
        {
            // Another process on the same store runs it.
            await Store.CreateAsync(CampaignRecord.CancelKey(record.RunId), []);
            return;
        }

        job!.Cancel();
        if (LiveRecord is { Running: true })
        {
            await WaitForEndAsync();
        }
    }

    private async Task WaitForEndAsync() => await BackgroundTask.WaitAsync(StopTimeout, services.Time)
        .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

    private async Task TakeOverAsync(TRecord record, TRecord? previous, bool resumed)
    {
        if (previous is not null && previous.RunId != record.RunId)
        {
            await GrainFactory.Queue().WithdrawAsync(previous.RunId);
        }

        // Registered first, so that no running job lacks one. Its calls also keep the grain from being collected.
        await this.RegisterOrUpdateReminder(ReminderName, services.Role.LeaseTerm / 2, services.Role.LeaseTerm / 2);

        // An owner that was thought lost may have ended the job since it was read, and that end stands.
        var owned = record with { Driver = Guid.NewGuid(), OnCluster = services.Role.InCluster };
        if (await Store.UpdateIfAsync<TRecord>(RecordKey, stored => !resumed || (stored is { Running: true } && stored.Driver == previous!.Driver), _ => owned) is not null)
        {
            job = CreateJob(owned, resumed);
            RunInBackground(job.RunAsync);
        }
    }
}
