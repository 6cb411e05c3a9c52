namespace IcePipeline.Silo.Api;

/// <summary>Keeps what was costly to read. Requests that come together share one reading.</summary>
internal sealed class SharedCache : IDisposable
{
    public const long Budget = 512L << 20, Small = 4L << 20;

    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(5);

    private readonly Dictionary<object, Entry> entries = [];
    private readonly TimeProvider time;
    private readonly ITimer sweeper;

    public SharedCache(TimeProvider time)
    {
        this.time = time;
        sweeper = time.CreateTimer(_ => Trim(), null, Idle, Idle / 5);
    }

    /// <param name="key">Must change whenever the value would.</param>
    public async Task<T> GetAsync<T>(object key, Func<Task<T>> read, Func<T, long> bytes)
    {
        Entry? entry;
        lock (entries)
        {
            if (!entries.TryGetValue(key, out entry) || entry.Reading.IsFaulted || entry.Reading.IsCanceled)
            {
                entries[key] = entry = new Entry(Task.Run(read));
            }

            entry.Used = time.GetTimestamp();
        }

        var value = await (Task<T>)entry.Reading;
        if (entry.Bytes == 0)
        {
            (entry.Bytes, entry.Used) = (1 + bytes(value), time.GetTimestamp());
            Trim();
        }

        return value;
    }

    public void Dispose() => sweeper.Dispose();

    private void Trim()
    {
        lock (entries)
        {
            var kept = 0L;
            foreach (var (key, entry) in entries.OrderByDescending(pair => pair.Value.Used).ToList())
            {
                // The newest large value stays even if it is over the budget by itself, and so do small ones, such as the report that leads to it.
                if (time.GetElapsedTime(entry.Used) >= Idle || (entry.Bytes > Small && kept > 0 && kept + entry.Bytes > Budget))
                {
                    entries.Remove(key);
                }
                else
                {
                    kept += entry.Bytes > Small ? entry.Bytes : 0;
                }
            }
        }
    }

    private sealed class Entry(Task reading)
    {
        public Task Reading => reading;

        public long Used { get; set; }

        public long Bytes { get; set; }
    }
}
