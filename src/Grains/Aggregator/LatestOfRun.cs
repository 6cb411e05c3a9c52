namespace IcePipeline.Grains.Aggregator;

/// <summary>Keeps what a handler made for the run it served last, where making it again for each shard would cost more than the shard.</summary>
internal sealed class LatestOfRun<T>
{
    private Tuple<string, T>? latest;

    public T Get(string run, Func<T> make) => (latest = latest is { } known && known.Item1 == run ? known : Tuple.Create(run, make())).Item2;
}
