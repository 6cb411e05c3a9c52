using System.Text.Json.Serialization;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Training;

internal enum OptimiserKind
{
    /// <summary>Orthogonalised momentum for the kernels between wide layers (Jordan et al., 2024), and Adam for the rest.</summary>
    Muon,
    Adam,

    /// <summary>Momentum 0.9 and weight decay 0.0002, as the papers use.</summary>
    Sgd,
}

/// <summary>Every setting that decides what a network learns from its examples.</summary>
internal sealed record Recipe
{
    /// <summary>Of the usual learning rate, for a network that is trained already.</summary>
    public const double FineTuningShare = 0.25;

    /// <summary>The 2024 paper's best network, trained as nearly as it tells. Its crops and steps follow from the data.</summary>
    public static Recipe Paper { get; } = new()
    {
        Network = new NetworkSpec(Wavelet: Wavelet.Dmey, Width: 1),
        Batch = 1,
        Optimiser = OptimiserKind.Sgd,
        LearningRate = UsualRate(OptimiserKind.Sgd),
        Balance = 1.1,
        SideWeight = 1,
    };

    public INetworkSpec Network { get; init; } = new NetworkSpec();

    public int Epochs { get; init; } = 15;

    public int StepsPerEpoch { get; init; } = 500;

    /// <summary>Crops in a step.</summary>
    public int Batch { get; init; } = 4;

    public int CropRows { get; init; } = 160;

    public int CropColumns { get; init; } = 112;

    public OptimiserKind Optimiser { get; init; } = OptimiserKind.Muon;

    /// <summary>The peak rate.</summary>
    public double LearningRate { get; init; } = UsualRate(OptimiserKind.Muon);

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public RateSchedule Schedule { get; init; }

    /// <summary>The λ of eq. 3.4: the weight of the background against the layers. The paper's is near 1.</summary>
    public double Balance { get; init; } = 4;

    /// <summary>The weight of each side's loss beside the fused output's. The paper's is 1.</summary>
    public double SideWeight { get; init; } = 0.05;

    public int Seed { get; init; } = 1;

    public static double UsualRate(OptimiserKind optimiser) => optimiser switch { OptimiserKind.Muon => 0.008, OptimiserKind.Adam => 0.001, _ => 0.01 };

    public int TotalSteps() => Epochs * StepsPerEpoch;

    public string DescribeOptimiser() =>
        $"{Optimiser} at {LearningRate}{(Schedule == default ? "" : $" ({Schedule})")}{(Network is NetworkSpec ? $", balance {Balance}, side weight {SideWeight}" : "")}";

    /// <summary>What tells it from the others of a study.</summary>
    public string Name() => Schedule == default ? Network.Name() : $"{Network.Name()} {Schedule}";

    public IEnumerable<string> Faults()
    {
        (bool Holds, string Fault)[] rules =
        [
            (Epochs >= 1 && StepsPerEpoch >= 1 && (long)Epochs * StepsPerEpoch <= int.MaxValue, "there must be at least one epoch of at least one step"),
            (Batch is >= 1 and <= 1024, "the batch must be from 1 to 1024"),
            (CropRows is >= 16 and <= 8192 && CropColumns is >= 16 and <= 8192, "each side of a crop must be from 16 to 8192"),
            ((long)Batch * CropRows * CropColumns <= 1 << 26, "a batch must hold at most 67 million pixels"),
            (LearningRate is > 0 and <= 10, "the learning rate must be above 0 and at most 10"),
            (Balance is > 0 and <= 1000, "the balance must be above 0 and at most 1000"),
            (SideWeight is >= 0 and <= 1000, "the side weight must be from 0 to 1000"),
        ];
        return Network.Faults().Concat(rules.Where(rule => !rule.Holds).Select(rule => rule.Fault));
    }
}
