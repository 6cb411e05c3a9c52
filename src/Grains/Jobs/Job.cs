using IcePipeline.Campaigns.GarbageCollection;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Common;
using IcePipeline.Grains.Queue;
using IcePipeline.Storage;

namespace IcePipeline.Grains.Jobs;

internal sealed record JobServices(IGrainFactory Grains, IStore Store, StoreMonitor StoreMonitor, SiloRole Role, TimeProvider Time);

/// <summary>
/// Long work that any silo can resume. Beside the work runs a heartbeat, which saves the job's record for other processes to read,
/// and stops the work if one of them has cancelled the job or taken it over.
/// </summary>
internal abstract class Job<TRecord>(string id, string recordKey, TRecord initial, JobServices services)
    where TRecord : JobState<TRecord>
{
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(0.5);

    private readonly Lock updating = new();
    private readonly TaskCompletionSource cancelRequested = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile TRecord record = initial;
    private volatile TRecord? unsavedEnd;
    private volatile string? saveError;

    // Set once the end is saved, or another owner has the job.
    private volatile bool storeIsCurrent;

    /// <summary>Null once the stored record is the one to believe.</summary>
    public TRecord? LiveRecord => storeIsCurrent ? null : unsavedEnd ?? record.WithHeartbeat(record.LastHeartbeat, WaitingFor);

    protected TRecord Record => record;

    protected IGrainFactory Grains => services.Grains;

    protected IStore Store => services.Store;

    protected TimeProvider Time => services.Time;

    protected RetryPolicy Retry { get; } = new(services.Role, services.Time);

    protected ShardInbox Inbox { get; } = new(services.Role.ReconcileInterval, services.Time);

    private string? WaitingFor => services.StoreMonitor.Problem ?? saveError ?? Retry.Cause ?? Inbox.Outage;

    public void Receive(ShardReport report)
    {
        if (report.Run == record.RunId)
        {
            Inbox.Add(report);
        }
    }

    public void Cancel()
    {
        // A job that is held up may be unable to save its end for a long time, so it shows as cancelled at once.
        if (WaitingFor is not null)
        {
            unsavedEnd ??= record.WithEnd(JobEnd.Cancelled);
        }

        cancelRequested.TrySetResult();
    }

    /// <summary>Returns when the job has ended or has a new owner. If the grain is deactivated first, the job is left to be resumed.</summary>
    public virtual async Task RunAsync(CancellationToken deactivating)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(deactivating);
        var (working, heartbeat) = (RunWorkAsync(stop.Token), RunHeartbeatAsync(stop.Token));
        await Task.WhenAny(working, heartbeat, cancelRequested.Task);
        await stop.CancelAsync();
        await Task.WhenAll(working, heartbeat).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var cancelled = cancelRequested.Task.IsCompleted;
        if (storeIsCurrent || (deactivating.IsCancellationRequested && !cancelled && !working.IsCompletedSuccessfully))
        {
            return;
        }

        var fault = cancelled ? null : working.Exception?.InnerException;
        var end = fault switch
        {
            null => working.IsCompletedSuccessfully ? JobEnd.Finished : JobEnd.Cancelled,
            UnusableInputException => JobEnd.Refused,
            _ => JobEnd.Failed,
        };
        var last = record.WithHeartbeat(Time.GetUtcNow(), null).WithEnd(end, fault is null ? null : Faults.Describe(fault));
        OnEnded(last);
        await SaveEndAsync(last, end, deactivating);
    }

    /// <summary>Does the job, or what is left of it. It runs on the thread pool.</summary>
    protected abstract Task WorkAsync(CancellationToken cancellation);

    protected virtual TRecord OnHeartbeat(TRecord current) => current;

    protected virtual void OnEnded(TRecord last)
    {
    }

    protected virtual bool KeepsWorkingDocuments(JobEnd end) => false;

    protected void Update(Func<TRecord, TRecord> change)
    {
        lock (updating)
        {
            record = change(record);
        }
    }

    /// <exception cref="OperationCanceledException">The job has another owner.</exception>
    protected async Task SaveAsync()
    {
        if (!await SaveIfOwnerAsync(() => record))
        {
            throw new OperationCanceledException("Another silo has taken the job over.");
        }
    }

    // The ownership check. A silo that was given up for dead may only have been frozen, and must not overwrite its successor's record.
    private async Task<bool> SaveIfOwnerAsync(Func<TRecord> latest)
    {
        if (await Store.UpdateIfAsync<TRecord>(recordKey, stored => stored is null || stored.Driver == record.Driver, _ => latest()) is null)
        {
            storeIsCurrent = true;
        }

        return !storeIsCurrent;
    }

    private async Task RunWorkAsync(CancellationToken cancellation)
    {
        await Retry.ExecuteAsync(() => DeletionLock.WaitAsync(Store, Time, cancellation), cancellation);
        await Task.Run(() => WorkAsync(cancellation), cancellation);
    }

    private async Task RunHeartbeatAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(HeartbeatInterval, Time);
        while (!storeIsCurrent && await timer.WaitForNextTickAsync(cancellation))
        {
            Update(current => OnHeartbeat(current.WithHeartbeat(Time.GetUtcNow(), WaitingFor)));
            try
            {
                if (await SaveIfOwnerAsync(() => record) && await Store.ContainsAsync(CampaignRecord.CancelKey(record.RunId), cancellation))
                {
                    cancelRequested.TrySetResult();
                }

                saveError = null;
            }
            catch (Exception fault) when (!cancellation.IsCancellationRequested)
            {
                saveError = Faults.Describe(fault);
            }
        }
    }

    // The end is saved before the working documents are removed, so a crash between the two breaks nothing.
    private async Task SaveEndAsync(TRecord last, JobEnd end, CancellationToken deactivating)
    {
        try
        {
            // This fails if the queue's silo is lost, and then the new queue starts empty.
            await Grains.Queue().WithdrawAsync(last.RunId).WaitAsync(services.Role.ReconcileInterval, deactivating).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (await Retry.ExecuteAsync(() => SaveIfOwnerAsync(() => last), deactivating) && !KeepsWorkingDocuments(end))
            {
                await DeleteWorkingDocumentsAsync(deactivating).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }

            storeIsCurrent = true;
        }
        finally
        {
            unsavedEnd = last;
        }
    }

    private async Task DeleteWorkingDocumentsAsync(CancellationToken cancellation) => await Parallel.ForEachAsync(
        Store.ListAsync(RunKeys.AllOf(id), cancellation),
        new ParallelOptions { MaxDegreeOfParallelism = Store is FolderStore ? 1 : 16, CancellationToken = cancellation },
        async (key, stop) => await Store.DeleteAsync(key, stop));
}
