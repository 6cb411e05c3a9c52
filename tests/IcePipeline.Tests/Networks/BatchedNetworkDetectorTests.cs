using IcePipeline.Common;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Networks.Architectures;
using IcePipeline.Pipeline.Detect;
using TorchSharp;

namespace IcePipeline.Tests.Networks;

/// <summary>The code that a GPU runs, on the CPU.</summary>
public sealed class BatchedNetworkDetectorTests
{
    private static readonly Model Shipped = ShippedModels.Find("default")!;

    [Fact]
    public void A_pictures_map_is_the_same_in_any_batch_and_in_half_precision_is_near_that_in_single()
    {
        var random = new Random(1);
        Raster[] pictures = [.. new[] { (128, 128), (100, 90), (130, 40), (70, 128) }.Select(size =>
            new Raster(size.Item1, size.Item2, [.. Enumerable.Range(0, size.Item1 * size.Item2).Select(_ => 6 * random.NextSingle() - 2)]))];
        var network = new EdgeNetwork((NetworkSpec)Shipped.Card.Network!, Shipped.Weights, torch.CPU, trainable: false, halfTrunk: true);
        using var batched = new BatchedNetworkDetector(network, batchPixels: 2 * 128 * 128);
        using var single = Detectors.Load(Shipped, "cpu");

        var together = batched.Detect(pictures);

        Assert.All(pictures, (picture, index) => Assert.Equal(batched.Detect(picture).Values, together[index].Values));
        Assert.Equal(single.Maps(pictures[0])[0].Values, together[0].Values, (exact, half) => Math.Abs(exact - half) < 0.1);
    }
}
