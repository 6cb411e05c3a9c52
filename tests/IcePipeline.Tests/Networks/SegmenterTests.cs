using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Models;
using IcePipeline.Networks;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Segmenters;
using IcePipeline.Networks.Training;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using IcePipeline.Training;
using static TorchSharp.torch;

namespace IcePipeline.Tests.Networks;

public sealed class SegmenterTests
{
    private static readonly Example Bands = Example.From(
        new Raster(32, 32, [.. Enumerable.Range(0, 32 * 32).Select(at => at / 32 / 11 - 1f + Scattered("noise", at) / 4)]),
        [.. Enumerable.Range(0, 32 * 32).Select(at => Example.OfClass(at / 32 / 11))]);

    [Theory]
    [InlineData("UNet")]
    [InlineData("PspNet")]
    [InlineData("DeepLabV3Plus")]
    [InlineData("SubsurfaceNet")]
    [InlineData("DrUnet")]
    public void At_full_size_it_has_PyTorchs_parameters_and_output_and_takes_a_training_step(string name)
    {
        using var scope = NewDisposeScope();
        using var oracle = JsonDocument.Parse(File.ReadAllBytes(Repository.Fixture("segmenters", "outputs.json")));
        var denoising = name == "DrUnet";
        var spec = denoising ? new SegmenterSpec(Architecture.UNet, 3, Width: 1 / 64.0, DenoiserWidth: 1) : new SegmenterSpec(Enum.Parse<Architecture>(name), 3);
        var recipe = new Recipe { Network = spec, Batch = 1, CropRows = 32, CropColumns = 16, Optimiser = OptimiserKind.Sgd, Schedule = RateSchedule.Poly };
        var weights = spec.Weights().ToDictionary(weight => weight.Name, weight => ByFormula(weight.Name, weight.Shape));
        var network = new Segmenter(spec, weights, CPU, trainable: true);
        using var trainer = new Trainer(recipe, new SegmenterLearner(network, recipe));
        var picture = tensor(Enumerable.Range(0, 112 * 32).Select(at => 2 * Scattered("picture", at)).ToArray(), [1, 1, 112, 32]);

        var output = denoising ? network.Denoise(picture) : network.Scores(picture, training: false)[0];
        trainer.Step([Bands]);

        var expected = oracle.RootElement.GetProperty(name);
        var values = expected.GetProperty("outputs").Deserialize<float[]>()!;
        var first = network.Parameters.First();
        Assert.Equal([1L, denoising ? 1 : 3, 112, 32], output.shape);
        Assert.Equal(values, output.ToFloats().Where((_, at) => at % 173 == 0), (a, b) => Math.Abs(a - b) < 1e-3 * (values.Max() - values.Min()));
        Assert.Equal(
            expected.GetProperty("parameters").GetInt64(),
            network.Parameters.Where(entry => entry.Key.StartsWith(DrUnet.Prefix, StringComparison.Ordinal) == denoising).Sum(entry => entry.Value.numel()));
        Assert.NotEqual(weights[first.Key].Values, first.Value.ToFloats());
    }

    [Theory]
    [InlineData("UNet", "Counting")]
    [InlineData("DeepLabV3Plus", "Classes")]
    public void A_narrow_network_learns_bands(string architecture, string head)
    {
        var spec = new SegmenterSpec(Enum.Parse<Architecture>(architecture), 3, Width: 1 / 16.0, Enum.Parse<SegmenterHead>(head));
        var recipe = new Recipe { Network = spec, Epochs = 1, StepsPerEpoch = 70, Batch = 2, CropRows = 32, CropColumns = 32, LearningRate = 0.03 };
        using var trainer = new Trainer(recipe, InitialWeights.Draw(spec, 1), "cpu");

        while (trainer.StepsDone < recipe.TotalSteps())
        {
            trainer.Step([Bands]);
        }

        var classes = trainer.Detector.Maps(Bands.Picture())[0].Values;
        Assert.InRange(classes.Where((number, at) => number == at / 32 / 11).Count(), 0.9 * classes.Length, classes.Length);
    }

    [Fact]
    public void A_boundary_is_counted_once_if_it_is_more_likely_than_not()
    {
        using var scope = NewDisposeScope();
        float[] likelihoods = [0.001f, 0.3f, 0.3f, 0.001f, 0.001f, 0.001f, 0.4f, 0.001f, 0.001f, 0.001f, 0.9f, 0.001f];

        var (classes, confidence) = ClassDetector.Count(tensor(likelihoods).logit().reshape(1, 1, -1, 1));

        Assert.Equal([0f, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2], classes.ToFloats());
        Assert.Equal(0.602, confidence.ToFloats()[1], 1e-4);
    }

    [Fact]
    public void UNets_strips_of_a_wide_picture_leave_no_seam()
    {
        var spec = new SegmenterSpec(Architecture.UNet, 4, Width: 1 / 32.0);
        using var detector = new ClassDetector(new Segmenter(spec, InitialWeights.Draw(spec, 1), CPU, trainable: false));
        var picture = new Raster(21, 1001, [.. Enumerable.Range(0, 21 * 1001).Select(at => 5 * Scattered("wide", at))]);

        var (whole, strips) = (detector.Maps(picture), detector.Maps(picture, tileSide: 16));

        Assert.Equal(whole[1].Values, strips[1].Values, (a, b) => a >= 0.25 && Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void A_torchvision_trunk_begins_a_segmenter_with_its_colours_summed_and_a_part_of_one_is_refused()
    {
        var spec = new SegmenterSpec(Architecture.PspNet, 3, Width: 1 / 64.0);
        var published = InitialWeights.Draw(spec, 1).Where(entry => entry.Key.StartsWith(ResNet.Prefix, StringComparison.Ordinal)).ToDictionary(entry => entry.Key[ResNet.Prefix.Length..], entry => entry.Value);
        published["conv1.weight"] = new Weight([1, 3, 7, 7], [.. Enumerable.Range(0, 147).Select(at => (float)(at / 49 + 1))]);
        Safetensors Read() => PretrainedParts.Read("resnet.safetensors", new Safetensors(published, new Dictionary<string, string>()).ToBytes(), spec);

        Assert.Equal(Enumerable.Repeat(6f, 49), Read().Weights["trunk.conv1.weight"].Values);
        Assert.Equal(published.Count, Read().Weights.Count);
        published.Remove("layer4.2.bn3.running_var");
        Assert.StartsWith("resnet.safetensors: ", Assert.Throws<UnusableInputException>(Read).Message, StringComparison.Ordinal);
    }

    private static float Scattered(string name, int index) => Scattered(Crc32.HashToUInt32(Encoding.UTF8.GetBytes(name)), index);

    // The formulas of make_segmenters.py.
    private static float Scattered(uint start, int index)
    {
        var place = ((long)index + start) % 65521;
        return (place * place * 7919 + place * 104729) % 65521 / 32760f - 1;
    }

    private static Weight ByFormula(string name, long[] shape)
    {
        var (start, values) = (Crc32.HashToUInt32(Encoding.UTF8.GetBytes(name)), new float[shape.Aggregate((product, size) => product * size)]);
        var offset = shape.Length == 1 && name.Split('.')[^1] is "weight" or "running_var" ? 1 : 0;
        var scale = shape.Length == 1 ? 0.25f : MathF.Sqrt(2f * shape[0] / values.Length);
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = offset + scale * Scattered(start, index);
        }

        return new Weight(shape, values);
    }
}
