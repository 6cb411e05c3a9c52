using IcePipeline.Contracts;
using IcePipeline.Models;

namespace IcePipeline.Training.Jobs;

/// <param name="Model">Its digest in the store.</param>
internal sealed record StudyRow(string Network, string Model, Recipe Recipe, Scores Scores, TrainingCurves Curves);

/// <summary>Table 2 of Varshney et al. (2024), measured on a user's frames.</summary>
/// <param name="Simulated">Some test frames are simulated.</param>
/// <param name="TrainedOn">In words.</param>
internal sealed record Study(bool Simulated, string TrainedOn, IReadOnlyList<StudyRow> Rows, DataReport Data, IReadOnlyList<string> Notes, string ProgramVersion)
{
    public int FormatVersion { get; init; } = 1;

    /// <summary>The seven networks in the paper's order, alike in all else. Its MS-CNN fuses four sides.</summary>
    public static Recipe[] Recipes(Recipe shared) =>
    [
        shared with { Network = shared.Network with { Architecture = Architecture.MsCnn, Sides = 4 } },
        .. new[] { Architecture.WaveNet, Architecture.SkipWaveNet }.SelectMany(architecture =>
            Enum.GetValues<Wavelet>().Select(wavelet => shared with { Network = shared.Network with { Architecture = architecture, Wavelet = wavelet, Sides = 5 } })),
    ];
}
