namespace IcePipeline.Grains.Frame;

/// <summary>
/// Watches the frames that this process is tracing. A thread that hangs cannot be stopped, so a frame past the limit has the whole
/// process replaced. That convicts nothing: the frames that were in hand are then tried alone.
/// </summary>
internal sealed class FrameWatch(FrameLimit limit, IFatalErrorHandler process, TimeProvider time)
{
    private readonly Lock counting = new();
    private int inHand;

    /// <summary>Told true before the first frame is touched, and false when the last is put down.</summary>
    public event Action<bool>? Holding;

    public async Task<T> HoldAsync<T>(string path, Func<Task<T>> trace)
    {
        Count(1);
        try
        {
            using var overdue = time.CreateTimer(_ => process.OnFatalException(this, $"{path} has been in hand for more than {limit}."), null, limit.Time, Timeout.InfiniteTimeSpan);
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
            var before = inHand;
            inHand += change;
            if (before == 0 || inHand == 0)
            {
                Holding?.Invoke(inHand > 0);
            }
        }
    }
}
