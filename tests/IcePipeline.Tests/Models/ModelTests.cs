using IcePipeline.Common;
using IcePipeline.Models;
using IcePipeline.Networks.Architectures;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Tests.Models;

public sealed class ModelTests
{
    private static readonly ModelCard Card = new() { Network = new NetworkSpec(Wavelet: Wavelet.Dmey, Width: 1 / 32.0), Threshold = 0.62 };

    [Fact]
    public void A_model_keeps_its_card_and_weights_and_is_named_by_them()
    {
        var weights = InitialWeights.Draw(Card.Network!, 1);

        var model = Model.FromBytes(Model.Create(Card, weights, "a").Bytes, "b");

        Assert.Equal(Card, model.Card);
        Assert.All(weights, entry => Assert.Equal(entry.Value.Values, model.Weights[entry.Key].Values));
        Assert.Equal(model.Digest, Model.Create(Card, weights.Reverse().ToDictionary(), "c").Digest);
        Assert.NotEqual(model.Digest, Model.Create(Card with { Threshold = 0.5 }, weights, "d").Digest);
    }

    [Fact]
    public void Weights_of_another_network_are_refused_by_name()
    {
        var fault = Assert.Throws<UnusableInputException>(() => Model.Create(Card, InitialWeights.Draw((NetworkSpec)Card.Network! with { Width = 1 / 16.0 }, 1), "wide.safetensors"));

        Assert.StartsWith("wide.safetensors: not a usable model: stages.0.0.weight is 4x1x3x3, not 2x1x3x3", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_newer_format_is_refused_clearly()
    {
        var fault = Assert.Throws<UnusableInputException>(() => Model.Create(Card with { FormatVersion = ModelCard.CurrentFormat + 1 }, InitialWeights.Draw(Card.Network!, 1), "new.safetensors"));

        Assert.Contains("newer icepipe", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_file_is_a_clear_error_or_a_model()
    {
        var (bytes, random) = (Model.Create(Card, InitialWeights.Draw(Card.Network!, 1), "m").Bytes, new Random(1));
        var faults = Enumerable.Range(0, 400).Select(trial =>
        {
            var damaged = trial % 4 == 0 ? bytes[..random.Next(bytes.Length)] : [.. bytes];
            damaged[random.Next(Math.Min(damaged.Length, trial % 2 == 0 ? 4000 : 400))] = (byte)random.Next(32, 127);
            return Record.Exception(() => Model.FromBytes(damaged, "m.safetensors"));
        }).OfType<Exception>().ToArray();

        Assert.InRange(faults.Length, 100, 400);
        Assert.All(faults, fault => Assert.StartsWith("m.safetensors: ", Assert.IsType<UnusableInputException>(fault).Message, StringComparison.Ordinal));
    }
}
