using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Pipeline.Prepare;

/// <summary>Frames large enough to be worked on in parts, of sizes that do not divide evenly.</summary>
public sealed class LargeFrameTests
{
    private const int Traces = 4099, Bins = 4101;

    [Fact]
    public void Resampling_at_a_frames_own_scale_keeps_every_sample()
    {
        var samples = Filled(at => at % 65_521);
        var mapping = new PictureMapping(Bins, Traces, 1, new float[Traces]);

        Assert.True(samples.Values.AsSpan().SequenceEqual(Resampling.Apply(samples, mapping).Values));
        Assert.True(samples.Transposed().Values.AsSpan().SequenceEqual(Resampling.Upright(new CleanSamples(samples), mapping).Values));
    }

    [Fact]
    public void Every_sample_is_turned_into_decibels_once()
    {
        var samples = Filled(_ => 1000);

        Power.ToDecibels(samples.Values);

        var (low, high) = Power.Range(samples.Values);
        Assert.Equal(30, low, 1e-4);
        Assert.Equal(30, high, 1e-4);
    }

    private static Raster Filled(Func<int, float> valueAt) => new(Traces, Bins, [.. Enumerable.Range(0, Traces * Bins).Select(valueAt)]);
}
