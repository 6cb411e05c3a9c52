namespace IcePipeline.Grains.GpuWorker;

/// <summary>Keeps a value for each run that a handler is serving, where making it again for each shard would cost more than the shard.</summary>
internal sealed class RunCache<T>(TimeProvider time)
{
    private static readonly TimeSpan IdleLimit = TimeSpan.FromMinutes(5);

    private readonly Dictionary<string, (Lazy<T> Value, long UsedAt)> entries = [];

    public T Get(string run, Func<T> make)
    {
        Lazy<T> value;
        lock (entries)
        {
            // A fault is not kept, so the next shard tries again.
            value = entries.TryGetValue(run, out var known) ? known.Value : new Lazy<T>(make, LazyThreadSafetyMode.PublicationOnly);
            entries[run] = (value, time.GetTimestamp());
            foreach (var idle in entries.Where(entry => time.GetElapsedTime(entry.Value.UsedAt) > IdleLimit).ToList())
            {
                entries.Remove(idle.Key);
            }
        }

        return value.Value;
    }
}
