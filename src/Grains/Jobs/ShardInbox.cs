using System.Threading.Channels;
using IcePipeline.Grains.Queue;

namespace IcePipeline.Grains.Jobs;

/// <summary>The workers' reports to one job. Reports and the queue can be lost with a silo, so now and then the job checks all its shards.</summary>
internal sealed class ShardInbox(TimeSpan reconcileInterval, TimeProvider time)
{
    // Longer than a worker takes to meet the same outage again.
    private static readonly TimeSpan OutageLifetime = TimeSpan.FromSeconds(8);

    private readonly Channel<int> segments = Channel.CreateUnbounded<int>();
    private volatile Tuple<string?, long> latest = new(null, 0);
    private long reconciledAt = time.GetTimestamp();

    /// <summary>Why the latest shard could not be done, if an outage stopped it.</summary>
    public string? Outage => latest is var (cause, reportedAt) && time.GetElapsedTime(reportedAt) < OutageLifetime ? cause : null;

    public void Add(ShardReport report)
    {
        latest = new(report.Outage, time.GetTimestamp());
        if (report.Outage is null)
        {
            segments.Writer.TryWrite(report.Segment);
        }
    }

    /// <summary>Waits for reports, and returns a test for the segments to check: those reported, or all when a reconciliation is due.</summary>
    /// <param name="timeout">For a job that wants to wake sooner than that.</param>
    public async Task<Func<int, bool>> WaitAsync(CancellationToken cancellation, TimeSpan? timeout = null)
    {
        var untilReconciliation = reconcileInterval - time.GetElapsedTime(reconciledAt);
        if (untilReconciliation <= TimeSpan.Zero)
        {
            reconciledAt = time.GetTimestamp();
            return _ => true;
        }

        using var timer = new CancellationTokenSource(timeout ?? untilReconciliation, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timer.Token);
        await ((Task)segments.Reader.WaitToReadAsync(either.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        var reported = new HashSet<int>();
        while (segments.Reader.TryRead(out var segment))
        {
            reported.Add(segment);
        }

        return reported.Contains;
    }
}
