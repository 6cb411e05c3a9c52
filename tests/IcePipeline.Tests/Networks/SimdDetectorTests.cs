using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Weights;
using IcePipeline.Methods;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Networks.Simd;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Networks;

public sealed class SimdDetectorTests
{
    private static readonly Model Shipped = ShippedModels.Find("default")!;

    [Theory]
    [MemberData(nameof(EdgeNetworkTests.PyTorchCases), MemberType = typeof(EdgeNetworkTests))]
    public void Both_vector_widths_give_PyTorchs_output(string name)
    {
        static IReadOnlyDictionary<string, Weight> Fixture(string file) => Safetensors.Read(file, File.ReadAllBytes(Repository.Fixture("networks", $"{file}.safetensors"))).Weights;
        var (parts, outputs) = (name.Split('.'), Fixture("outputs"));
        var spec = new NetworkSpec(Enum.Parse<Architecture>(parts[1]), Enum.Parse<Wavelet>(parts[2]), Enum.Parse<Backbone>(parts[0]), Width: 1 / 32.0);
        var picture = new Raster((int)outputs["input"].Shape[2], (int)outputs["input"].Shape[3], outputs["input"].Values);

        Assert.All([true, false], wide =>
        {
            using var detector = new SimdDetector(spec, Fixture(parts[0]), wide);
            Assert.Equal(outputs[name].Values, detector.Fused(picture).Values, (expected, value) => Math.Abs(expected - value) < 1e-4);
        });
    }

    [Fact]
    public void Whatever_ran_before_and_beside_it_a_picture_of_any_size_gives_the_same_bits_and_nearly_Torchs()
    {
        var random = new Random(1);
        Raster[] pictures = [.. new[] { (150, 97), (1, 1), (33, 170), (64, 5) }.Select(size =>
            new Raster(size.Item1, size.Item2, [.. Enumerable.Range(0, size.Item1 * size.Item2).Select(_ => 6 * random.NextSingle() - 2)]))];
        using var torch = Detectors.Load(Shipped, "cpu");
        using var used = Detectors.Load(Shipped, "cpu", Engine.Simd);

        Parallel.For(0, 3 * pictures.Length, index => used.Maps(pictures[index % pictures.Length]));

        Assert.All(pictures, picture =>
        {
            using var fresh = Detectors.Load(Shipped, "cpu", Engine.Simd);
            Assert.Equal(fresh.Maps(picture)[0].Values, used.Maps(picture)[0].Values);
            Assert.Equal(torch.Maps(picture)[0].Values, used.Maps(picture)[0].Values, (expected, value) => Math.Abs(expected - value) < 2e-3);
        });
    }

    [Fact]
    public void A_simulated_frames_picks_are_Torchs() => AssertSamePicks(SimulatedExamples.Prepared(seed: 7, index: 0, new()).Frame);

    [SharedFact]
    public void A_real_pictures_picks_are_Torchs()
    {
        var path = Repository.Shared("pictures", "greenland-20110329_02_049.png");
        AssertSamePicks(FramePreparer.Prepare(FrameReader.Read(path, File.ReadAllBytes(path)), new()));
    }

    [Fact]
    public async Task Each_engine_has_results_of_its_own_and_a_segmenter_is_refused()
    {
        using var bench = new Bench().WithFrames(2);
        Task<Outcome> RunAsync(string engine, string model = "default") =>
            Icepipe.RunAsync("run", bench.Input, "--out", bench.Output, "--store", bench.Store, "--json", "--engine", engine, "--model", model);

        Outcome[] runs = [await RunAsync("torch"), await RunAsync("simd"), await RunAsync("simd")];
        var refused = await RunAsync("simd", "segmentation");

        Assert.Equal([2, 2, 0], runs.Select(run => Bench.Counts(run).Computed));
        Assert.Equal("simd", Bench.Report(runs[1]).Plan.GetProperty("engine").GetString());
        Assert.Equal((2, true), (refused.ExitCode, refused.Error.Contains("edge networks only", StringComparison.Ordinal)));
    }

    private static void AssertSamePicks(PreparedFrame frame)
    {
        float[] Picks(Engine engine)
        {
            using var detector = Detectors.Load(Shipped, "cpu", engine);
            return [.. MethodList.Default.Tracing.Pick(MethodList.Default.Tracing.Thin(frame, detector.Maps(frame.Picture)), new(Shipped.Card.Threshold)).Layers.SelectMany(layer => layer.Bins)];
        }

        var expected = Picks(Engine.Torch);

        Assert.NotEmpty(expected);
        Assert.Equal(expected, Picks(Engine.Simd), (a, b) => a.Equals(b) || Math.Abs(a - b) < 0.01);
    }
}
