namespace IcePipeline.Grains;

internal static class ReadAhead
{
    /// <summary>Reads a few items ahead of the one in use, so that their waits for the store overlap. It blocks, so it is for work threads only.</summary>
    public static IEnumerable<TItem> Of<TKey, TItem>(IEnumerable<TKey> keys, Func<TKey, Task<TItem>> read, int ahead = 16)
    {
        var reading = new Queue<Task<TItem>>();
        foreach (var key in keys)
        {
            reading.Enqueue(read(key));

            // A store that answers at once is not read ahead, which saves the memory.
            while (reading.Count > ahead || (reading.TryPeek(out var first) && first.IsCompleted))
            {
                yield return reading.Dequeue().GetAwaiter().GetResult();
            }
        }

        while (reading.TryDequeue(out var next))
        {
            yield return next.GetAwaiter().GetResult();
        }
    }
}
