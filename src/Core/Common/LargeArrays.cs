namespace IcePipeline.Common;

internal static class LargeArrays
{
    // 64 MB of samples. Beside the work on so many, a collection takes no time.
    private const int Large = 16 << 20;

    // More would only wait for the memory, and other frames want cores too.
    private static readonly int Parts = Math.Min(4, Environment.ProcessorCount);

    /// <summary>Does independent pieces of work, as ranges from a first up to an end: side by side if they span a large array.</summary>
    public static void InParts(int pieces, long samples, Action<int, int> work)
    {
        if (samples < Large || Parts == 1)
        {
            work(0, pieces);
            return;
        }

        // Not on the pool, whose threads Orleans needs for its probes.
        int Start(int part) => (int)((long)pieces * part / Parts);
        Task.WhenAll(Enumerable.Range(0, Parts).Select(part =>
            Task.Factory.StartNew(() => work(Start(part), Start(part + 1)), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))).GetAwaiter().GetResult();
    }

    /// <summary>Frees what an earlier step dropped before another large array is taken. The collector would do it only afterwards.</summary>
    public static void MakeRoom(long samples)
    {
        if (samples >= Large)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>A grid whose every value the caller will write.</summary>
    public static Raster Unwritten(int rows, int columns)
    {
        MakeRoom((long)rows * columns);
        return new Raster(rows, columns, GC.AllocateUninitializedArray<float>(checked(rows * columns)));
    }
}
