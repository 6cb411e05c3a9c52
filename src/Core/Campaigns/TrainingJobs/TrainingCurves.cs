using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <param name="Loss">The mean over the steps since the point before.</param>
internal sealed record LossPoint(int Step, double Loss);

/// <param name="Loss">The mean over the epoch's steps.</param>
internal sealed record EpochPoint(int Epoch, int Step, double Loss, ValidationScores? Validation);

/// <summary>How a training went, in a size that does not grow with its steps.</summary>
/// <param name="Simulated">The validation frames include simulated ones.</param>
internal sealed record TrainingCurves(bool Simulated, IReadOnlyList<LossPoint> Losses, IReadOnlyList<EpochPoint> Epochs)
{
    private const int MaxPoints = 300;

    public int FormatVersion { get; init; } = 1;

    /// <param name="losses">One for each step so far.</param>
    /// <param name="validations">One for each epoch so far.</param>
    public static TrainingCurves Of(Recipe recipe, IReadOnlyList<float> losses, IReadOnlyList<ValidationScores?> validations, bool simulated)
    {
        var stride = (recipe.TotalSteps() - 1) / MaxPoints + 1;
        double[] epochLosses = [.. losses.Chunk(recipe.StepsPerEpoch).Select(Mean)];
        return new TrainingCurves(
            simulated,
            [.. losses.Chunk(stride).Select((run, index) => new LossPoint(index * stride + run.Length, Mean(run)))],
            [.. validations.Select((scores, index) => new EpochPoint(index + 1, (index + 1) * recipe.StepsPerEpoch, epochLosses[index], scores))]);
    }

    /// <summary>The best epoch, if it validated clearly better than the last.</summary>
    public EpochPoint? BetterEpoch() => Epochs.Where(epoch => epoch.Validation?.Ods > Epochs[^1].Validation?.Ods + 0.02).MaxBy(epoch => epoch.Validation!.Ods);

    private static double Mean(float[] losses) => Math.Round(losses.Average(loss => (double)loss), 5);
}
