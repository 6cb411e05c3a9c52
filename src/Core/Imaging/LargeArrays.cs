namespace IcePipeline.Imaging;

internal static class LargeArrays
{
    // 64 MB of samples. Beside the work on so many, a collection takes no time.
    private const int Large = 16 << 20;

    /// <summary>Frees what an earlier step dropped before another large array is taken. The collector would do it only afterwards.</summary>
    public static void MakeRoom(long samples)
    {
        if (samples >= Large)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    /// <summary>A grid whose every value the caller will write.</summary>
    public static Grid Unwritten(int rows, int columns)
    {
        MakeRoom((long)rows * columns);
        return new Grid(rows, columns, GC.AllocateUninitializedArray<float>(checked(rows * columns)));
    }
}
