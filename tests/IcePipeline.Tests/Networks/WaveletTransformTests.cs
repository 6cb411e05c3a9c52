using System.Text.Json;
using IcePipeline.Networks;
using IcePipeline.Networks.Wavelets;
using IcePipeline.Pipeline.Detect;
using static TorchSharp.torch;

namespace IcePipeline.Tests.Networks;

public sealed class WaveletTransformTests
{
    [SharedFact]
    public void Every_band_agrees_with_PyWavelets()
    {
        using var scope = NewDisposeScope();
        using var oracle = JsonDocument.Parse(File.ReadAllBytes(Repository.Shared("oracles", "dwt2.json")));
        static Tensor Read(JsonElement rows) => tensor(rows.Deserialize<float[][]>()!.SelectMany(row => row).ToArray()).reshape(1, 1, rows.GetArrayLength(), -1);

        var transforms = oracle.RootElement.GetProperty("transforms").EnumerateArray().Where(entry => !entry.GetProperty("mode").ValueEquals("zero")).ToArray();
        Assert.Equal(5, transforms.Length);
        foreach (var entry in transforms)
        {
            var expected = cat(new[] { "approximation", "horizontal", "vertical", "diagonal" }.Select(band => Read(entry.GetProperty(band))).ToList(), 1);
            var actual = WaveletTransform.Apply(
                Read(oracle.RootElement.GetProperty("input")),
                Enum.Parse<Wavelet>(entry.GetProperty("wavelet").GetString()!, ignoreCase: true),
                Enum.Parse<Extension>(entry.GetProperty("mode").GetString()!, ignoreCase: true));
            Assert.Equal(expected.shape, actual.shape);
            Assert.InRange((expected - actual).abs().max().item<float>(), 0, 1e-5);
        }
    }

    [Theory]
    [InlineData("Haar")]
    [InlineData("Db2")]
    [InlineData("Dmey")]
    public void Gradients_agree_with_finite_differences(string name)
    {
        using var scope = NewDisposeScope();
        var wavelet = Enum.Parse<Wavelet>(name);
        Tensor Loss(Tensor map) => WaveletTransform.Apply(map, wavelet).pow(2).sum();
        var map = arange(35, float32).sin().reshape(1, 1, 5, 7).requires_grad_();

        Loss(map).backward();

        // A central difference is exact for a quadratic, whatever its step.
        var gradient = map.grad!.ToFloats();
        for (var pixel = 0; pixel < gradient.Length; pixel++)
        {
            var step = eye(35)[pixel].reshape(map.shape);
            Assert.Equal((Loss(map + step) - Loss(map - step)).item<float>() / 2, gradient[pixel], 1e-3);
        }
    }
}
