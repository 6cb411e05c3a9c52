using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Networks;
using IcePipeline.Networks.Architectures;
using IcePipeline.Pipeline.Detect;
using static TorchSharp.torch;

namespace IcePipeline.Tests.Networks;

public sealed class EdgeNetworkTests
{
    public static TheoryData<string> PyTorchCases => [.. Fixture("outputs").Keys.Where(key => key != "input")];

    [Theory]
    [MemberData(nameof(PyTorchCases))]
    public void The_output_is_that_of_the_same_network_written_in_PyTorch(string name)
    {
        using var scope = NewDisposeScope();
        var (parts, outputs) = (name.Split('.'), Fixture("outputs"));
        var spec = new NetworkSpec(Enum.Parse<Architecture>(parts[1]), Enum.Parse<Wavelet>(parts[2]), Enum.Parse<Backbone>(parts[0]), Width: 1 / 32.0);
        using var network = new EdgeNetwork(spec, Fixture(parts[0]), CPU, trainable: false);

        var actual = network.Fused(tensor(outputs["input"].Values, outputs["input"].Shape)).ToFloats();

        Assert.Equal(outputs[name].Values, actual, (expected, value) => Math.Abs(expected - value) < 1e-4);
    }

    // The convolutions of VGG-13 and VGG-16 as torchvision counts them, less the two colour channels that a radar lacks.
    [Theory]
    [InlineData("Vgg13", 9_404_992 - 2 * 64 * 9)]
    [InlineData("Vgg16", 14_714_688 - 2 * 64 * 9)]
    public void Full_width_has_the_papers_trunk_and_six_outputs_of_the_input_size(string backbone, long trunkParameters)
    {
        using var scope = NewDisposeScope();
        var spec = new NetworkSpec(Backbone: Enum.Parse<Backbone>(backbone), Width: 1);
        using var network = new EdgeNetwork(spec, InitialWeights.Draw(spec, 1), CPU, trainable: false);

        Assert.Equal(trunkParameters, network.Parameters.Where(entry => entry.Key.StartsWith("stages", StringComparison.Ordinal)).Sum(entry => entry.Value.numel()));
        Assert.Equal([64L, 128, 256, 512, 512], Enumerable.Range(0, 5).Select(side => network.Parameters[$"sides.{side}.weight"].shape[1]));
        Assert.Equal([1L, 6, 35, 21], network.Forward(zeros(1, 1, 35, 21)).shape);
    }

    [Theory]
    [InlineData("SkipWaveNet", "Db2", 700, 500)]
    [InlineData("SkipWaveNet", "Dmey", 1500, 40)]
    [InlineData("WaveNet", "Dmey", 40, 1500)]
    [InlineData("MsCnn", "Haar", 333, 777)]
    public void Tiles_leave_no_seam(string architecture, string wavelet, int rows, int columns)
    {
        var spec = new NetworkSpec(Enum.Parse<Architecture>(architecture), Enum.Parse<Wavelet>(wavelet), Width: 1 / 32.0);
        var picture = new Raster(rows, columns);
        new SeededRandom(1).FillNoise(picture.Values);
        using var whole = new NetworkDetector(new EdgeNetwork(spec, Fixture("Vgg16"), CPU, trainable: false), tileSide: 2048);
        using var tiled = new NetworkDetector(new EdgeNetwork(spec, Fixture("Vgg16"), CPU, trainable: false), tileSide: wavelet == "Dmey" ? 1152 : 384);

        Assert.Equal(whole.Detect(picture).Values, tiled.Detect(picture).Values, (expected, value) => Math.Abs(expected - value) < 1e-4);
    }

    private static IReadOnlyDictionary<string, Weight> Fixture(string name) =>
        Safetensors.Read(name, File.ReadAllBytes(Repository.Fixture("networks", $"{name}.safetensors"))).Weights;
}
