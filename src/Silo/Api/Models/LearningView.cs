using IcePipeline.Campaigns.TrainingJobs;
using IcePipeline.Contracts;

namespace IcePipeline.Silo.Api.Models;

/// <summary>A fine-tuned model and its parent, on the corrected frames that were kept out of the fine-tuning.</summary>
/// <param name="Difference">The fine-tuned model's scores less the parent's.</param>
/// <param name="ParentLearntFrames">How many of these frames the parent was trained on; null if that is not known.</param>
internal sealed record HeldOutScores(Scores Before, Scores After, ModelDifference? Difference, int TrainingFrames, int? ParentLearntFrames);

/// <summary>A fine-tuning on a campaign's corrections.</summary>
/// <param name="Done">Of this phase's frames or steps.</param>
/// <param name="Model">The new model's digest, once it is in the store.</param>
/// <param name="HeldOut">Null until it has finished.</param>
internal sealed record LearningView(
    string Job, TrainingPhase Phase, bool Running, long Done, long Total, DateTimeOffset Started, string? Error, string? WaitingFor, IReadOnlyList<string> Notes,
    IReadOnlyList<EpochPoint> Epochs, string Parent, string? Model, HeldOutScores? HeldOut)
{
    public static LearningView Of(string job, JobRecord record)
    {
        var status = record.Status;
        var fit = status.Fits is [var only] ? only : null;
        var heldOut = status is { Scores: [var after, var before], Data: { } data } ? new HeldOutScores(before, after, status.Difference, data.Training.Frames, status.LearntFrames.ElementAtOrDefault(1)) : null;
        return new LearningView(
            job, status.Phase, status.Running, status.Done, status.Total, record.Started, status.Error, status.WaitingFor, status.Notes,
            fit?.Curves.Epochs ?? [], record.Request.Models[0], fit?.Model, heldOut);
    }
}
