using IcePipeline.Grains.GpuWorker;
using Microsoft.Extensions.Time.Testing;

namespace IcePipeline.Tests.Grains;

public sealed class RunCacheTests
{
    [Fact]
    public void Runs_that_take_turns_keep_their_values_until_they_are_idle()
    {
        var (time, made) = (new FakeTimeProvider(), 0);
        var cache = new RunCache<int>(time);
        int Get(string run) => cache.Get(run, () => ++made);

        Assert.Equal([1, 2, 1, 2], [Get("a"), Get("b"), Get("a"), Get("b")]);
        time.Advance(TimeSpan.FromHours(1));
        Assert.Equal([2, 3], [Get("b"), Get("a")]);
    }
}
