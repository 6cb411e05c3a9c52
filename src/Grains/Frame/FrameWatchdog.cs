namespace IcePipeline.Grains.Frame;

/// <summary>
/// Watches the frames that this process is tracing. A hung thread cannot be stopped, so a step that times out ends the whole process.
/// No frame is quarantined for that: those that were being traced are then retried one at a time in a separate process.
/// </summary>
internal sealed class FrameWatchdog(FrameTimeout timeout, IFatalErrorHandler process, TimeProvider time)
{
    private readonly Lock counting = new();
    private int tracing;

    /// <summary>Raised with true before the first frame is started, and with false when the last has ended.</summary>
    public event Action<bool>? TracingChanged;

    /// <summary>Start it on the thread that does the step, so that time spent waiting for a thread or a device does not count.</summary>
    public IDisposable StartStepTimer(string path) => time.CreateTimer(
        _ => process.OnFatalException(this, $"a step of tracing {path} has run for more than {timeout}."), null, timeout.Time, Timeout.InfiniteTimeSpan);

    public async Task<T> TrackAsync<T>(Func<Task<T>> trace)
    {
        Count(1);
        try
        {
            return await trace();
        }
        finally
        {
            Count(-1);
        }
    }

    private void Count(int change)
    {
        lock (counting)
        {
            var before = tracing;
            tracing += change;
            if (before == 0 || tracing == 0)
            {
                TracingChanged?.Invoke(tracing > 0);
            }
        }
    }
}
