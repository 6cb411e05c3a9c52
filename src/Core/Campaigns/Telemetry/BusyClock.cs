namespace IcePipeline.Campaigns.Telemetry;

/// <summary>Counts the time during which any work is in progress, up to the moment of reading. It therefore never runs faster than the wall clock.</summary>
internal sealed class BusyClock(TimeProvider time)
{
    private readonly Lock counting = new();
    private TimeSpan total;
    private long countedUntil;
    private int inProgress;

    public TimeSpan Total => Advance(0);

    public T Time<T>(Func<T> work)
    {
        Advance(1);
        try
        {
            return work();
        }
        finally
        {
            Advance(-1);
        }
    }

    private TimeSpan Advance(int started)
    {
        lock (counting)
        {
            var now = time.GetTimestamp();
            total += inProgress > 0 ? time.GetElapsedTime(countedUntil, now) : TimeSpan.Zero;
            countedUntil = now;
            inProgress += started;
            return total;
        }
    }
}
