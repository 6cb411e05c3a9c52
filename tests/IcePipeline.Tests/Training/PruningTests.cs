using IcePipeline.Common;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Simd;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Training;

namespace IcePipeline.Tests.Training;

public sealed class PruningTests
{
    private static readonly NetworkSpec Wide = new(Width: 1 / 16.0), Slim = Wide with { Backbone = Backbone.Slim };

    [Fact]
    public void Silent_channels_are_dropped_and_the_network_gives_what_it_gave_but_for_the_gain()
    {
        var (wide, narrow) = (new NetworkSpec(Architecture.MsCnn, Width: 1 / 16.0, Sides: 1), new NetworkSpec(Architecture.MsCnn, Width: 1 / 32.0, Sides: 1));
        var weights = InitialWeights.Draw(wide, seed: 1);
        foreach (var (layer, silent) in new[] { ("0", 0), ("0", 2), ("1", 0), ("1", 1) })
        {
            var kernels = weights[$"stages.0.{layer}.weight"].Values;
            Array.Clear(kernels, silent * kernels.Length / 4, kernels.Length / 4);
        }

        var picture = new Raster(8, 8, [.. Enumerable.Range(0, 64).Select(at => MathF.Sin(at))]);
        using SimdDetector before = new(wide, weights), after = new(narrow, Pruning.Narrow(weights, narrow));

        // Two layers lose half of their inputs, and each is made up by the root of two.
        Assert.Contains(before.Fused(picture).Values, value => Math.Abs(value) > 0.01);
        Assert.Equal(before.Fused(picture).Values, after.Fused(picture).Values, (whole, pruned) => Math.Abs(2 * whole - pruned) < 1e-5);
    }

    [Fact]
    public void The_weights_get_the_narrow_networks_shapes_and_stay_as_they_are_if_they_have_them()
    {
        var weights = InitialWeights.Draw(Wide, seed: 1);

        var (slim, same) = (Pruning.Narrow(weights, Slim), Pruning.Narrow(weights, Wide));

        Assert.All(Slim.Weights(), wanted => Assert.Equal(wanted.Shape, slim[wanted.Name].Shape));
        Assert.All(weights, weight => Assert.Equal(weight.Value.Values, same[weight.Key].Values));
    }

    [Fact]
    public void Only_channels_can_be_taken_away()
    {
        Assert.True(Pruning.CanNarrow(Wide, Slim));
        Assert.False(Pruning.CanNarrow(Slim, Wide));
        Assert.False(Pruning.CanNarrow(Wide, Wide with { Backbone = Backbone.Vgg13 }));
        Assert.False(Pruning.CanNarrow(Wide, Slim with { Wavelet = Wavelet.Haar }));
    }
}
