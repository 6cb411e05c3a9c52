using IcePipeline.Models;

namespace IcePipeline.Training;

internal enum OptimiserKind
{
    /// <summary>Orthogonalised momentum for the 3 × 3 kernels (Jordan et al., 2024), and Adam for the rest.</summary>
    Muon,
    Adam,

    /// <summary>Momentum 0.9 and weight decay 0.0002, as the papers use.</summary>
    Sgd,
}

/// <summary>Every setting that decides what a network learns from its examples.</summary>
internal sealed record Recipe
{
    public NetworkSpec Network { get; init; } = new();

    public int Epochs { get; init; } = 15;

    public int StepsPerEpoch { get; init; } = 500;

    /// <summary>Crops in a step.</summary>
    public int Batch { get; init; } = 4;

    public int CropRows { get; init; } = 160;

    public int CropColumns { get; init; } = 112;

    public OptimiserKind Optimiser { get; init; } = OptimiserKind.Muon;

    /// <summary>The peak rate, between a short warm-up and a linear decay to zero.</summary>
    public double LearningRate { get; init; } = 0.008;

    /// <summary>The λ of eq. 3.4: the weight of the background against the layers. The paper's is near 1.</summary>
    public double Balance { get; init; } = 4;

    /// <summary>The weight of each side's loss beside the fused output's. The paper's is 1.</summary>
    public double SideWeight { get; init; } = 0.05;

    public int Seed { get; init; } = 1;

    public IEnumerable<string> Faults()
    {
        (bool Holds, string Fault)[] rules =
        [
            (Epochs >= 1 && StepsPerEpoch >= 1 && (long)Epochs * StepsPerEpoch <= int.MaxValue, "there must be at least one epoch of at least one step"),
            (Batch is >= 1 and <= 1024, "the batch must be from 1 to 1024"),
            (CropRows is >= 16 and <= 8192 && CropColumns is >= 16 and <= 8192, "each side of a crop must be from 16 to 8192"),
            (LearningRate is > 0 and <= 10, "the learning rate must be above 0 and at most 10"),
            (Balance is > 0 and <= 1000, "the balance must be above 0 and at most 1000"),
            (SideWeight is >= 0 and <= 1000, "the side weight must be from 0 to 1000"),
        ];
        return Network.Faults().Concat(rules.Where(rule => !rule.Holds).Select(rule => rule.Fault));
    }
}
