using IcePipeline.Contracts;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <param name="Model">Its digest in the store.</param>
internal sealed record StudyRow(string Network, string Model, Recipe Recipe, Scores Scores, TrainingCurves Curves);

/// <summary>A paper's comparison of networks, measured on a user's frames.</summary>
/// <param name="Simulated">Some test frames are simulated.</param>
/// <param name="TrainedOn">In words.</param>
internal sealed record Study(bool Simulated, string TrainedOn, IReadOnlyList<StudyRow> Rows, DataReport Data, IReadOnlyList<string> Notes, string ProgramVersion)
{
    public int FormatVersion { get; init; } = 1;
}
