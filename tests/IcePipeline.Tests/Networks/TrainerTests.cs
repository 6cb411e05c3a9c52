using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Networks.Architectures;
using IcePipeline.Networks.Training;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Training;
using TorchSharp.Modules;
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

    [Fact]
    public void A_device_out_of_memory_takes_the_same_step_in_smaller_batches()
    {
        var recipe = Small with { Batch = 5, Optimiser = OptimiserKind.Sgd, Schedule = RateSchedule.Poly };
        Trainer WithRoomFor(int crops) => new(recipe, new SmallDevice(Trainer.Learner(recipe, InitialWeights.Draw(recipe.Network, 1), "cpu"), crops));
        using Trainer roomy = Start(recipe), small = WithRoomFor(2), tiny = WithRoomFor(0);

        Assert.Equal(roomy.Step(Examples.Value), small.Step(Examples.Value), 1e-5);

        Assert.Equal(2, small.CropsAtOnce);
        Assert.All(roomy.Weights(), weight => Assert.Equal(weight.Value.Values, small.Weights()[weight.Key].Values, (a, b) => Math.Abs(a - b) < 1e-6));
        Assert.Contains("--crop-rows", Assert.Throws<UnusableInputException>(() => tiny.Step(Examples.Value)).Message, StringComparison.Ordinal);
    }

    // From PyTorch's OneCycleLR(max_lr=1, total_steps=100).
    [Theory]
    [InlineData(0, 0.04, 0.95)]
    [InlineData(10, 0.29516394846, 0.92342042203)]
    [InlineData(29, 1, 0.85)]
    [InlineData(60, 0.58928009029, 0.89107215526)]
    [InlineData(99, 4e-6, 0.95)]
    public void One_cycle_anneals_the_rate_and_the_momentum_as_PyTorch_does(int step, double rate, double momentum)
    {
        Assert.Equal(rate, RateSchedule.OneCycle.At(step, 100).Rate, 1e-9);
        Assert.Equal(momentum, RateSchedule.OneCycle.At(step, 100).Momentum, 1e-9);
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

    private sealed class SmallDevice(ILearner learner, int room) : ILearner
    {
        public IReadOnlyDictionary<string, Parameter> Parameters => learner.Parameters;

        public IDetector Detector => learner.Detector;

        public Tensor Loss(Batch batch, int firstCrop, int crops)
        {
            if (crops > room)
            {
                // Gradients that were half found must not count; then libtorch's own allocator fails, with its own words.
                learner.Loss(batch, firstCrop, 1).backward();
                empty(1L << 50);
            }

            return learner.Loss(batch, firstCrop, crops);
        }

        public Dictionary<string, Weight> Export() => learner.Export();

        public void Dispose() => learner.Dispose();
    }
}
