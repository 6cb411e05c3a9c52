using IcePipeline.Models;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Training;
using IcePipeline.Preparation;
using IcePipeline.Training;
using static TorchSharp.torch;

namespace IcePipeline.Tests.Networks;

public sealed class TrainerTests
{
    private static readonly Recipe Small = new() { Network = new NetworkSpec(Width: 1 / 16.0), Epochs = 1, StepsPerEpoch = 80, Batch = 2, CropRows = 64, CropColumns = 48 };
    private static readonly Lazy<Example[]> Examples = new(() => [.. Enumerable.Range(0, 4).Select(index => SimulatedExamples.Make(1, index, new PreparationSettings()))]);

    [Fact]
    public void The_loss_is_the_papers_and_leaves_out_unknown_pixels()
    {
        using var scope = NewDisposeScope();
        static Tensor Maps(params float[] values) => tensor(values).reshape(1, -1, 1, 5);
        float[] side = [0.5f, -1, 0, 2, 99], fused = [2, -3, 1, -2, -99];

        var loss = BalancedLoss.Of(Maps([.. side, .. fused]), layer: Maps(1, 0, 0, 0, 0), background: Maps(0, 1, 1, 1, 0), balance: 1.1, sideWeight: 1);

        // Eq. 3.3 to 3.5 with one layer pixel in four, over the total class weight.
        const double alpha = 1.1 / 4, beta = 3.0 / 4;
        static double Sigmoid(double x) => 1 / (1 + Math.Exp(-x));
        static double Paper(float[] x) => -beta * Math.Log(Sigmoid(x[0])) - alpha * x[1..4].Sum(value => Math.Log(1 - Sigmoid(value)));
        Assert.Equal((Paper(side) + Paper(fused)) / (beta + 3 * alpha), loss.item<float>(), 1e-5);
    }

    [Theory]
    [InlineData("Muon", 0.008)]
    [InlineData("Adam", 0.003)]
    [InlineData("Sgd", 0.02)]
    public void Training_lowers_the_loss(string optimiser, double rate)
    {
        using var trainer = Start(Small with { Optimiser = Enum.Parse<OptimiserKind>(optimiser), LearningRate = rate });

        double[] losses = [.. Enumerable.Range(0, Small.StepsPerEpoch).Select(_ => trainer.Step(Examples.Value))];

        Assert.InRange(losses[^20..].Average(), 0, 0.75 * losses[..3].Average());
    }

    [Theory]
    [InlineData("Muon")]
    [InlineData("Sgd")]
    public void A_resumed_run_ends_with_the_bytes_of_an_unbroken_one(string optimiser)
    {
        var recipe = Small with { Optimiser = Enum.Parse<OptimiserKind>(optimiser) };
        using Trainer unbroken = Start(recipe), first = Start(recipe), otherSeed = Start(recipe with { Seed = 2 });
        using var resumed = Trainer.Resume(recipe, After(first, 3), "cpu");

        var expected = After(unbroken, 6);

        Assert.Equal(expected, After(resumed, 3));
        Assert.NotEqual(expected, After(otherSeed, 6));
    }

    private static Trainer Start(Recipe recipe) => new(recipe, InitialWeights.Draw(recipe.Network, recipe.Seed), "cpu");

    private static byte[] After(Trainer trainer, int steps)
    {
        for (var step = 0; step < steps; step++)
        {
            trainer.Step(Examples.Value);
        }

        return trainer.Checkpoint();
    }
}
