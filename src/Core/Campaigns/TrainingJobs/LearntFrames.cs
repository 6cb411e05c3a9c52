using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Models;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <summary>The frames that a model was trained or validated on, as <see cref="TrainingRecord.Frames"/> lists them.</summary>
internal static class LearntFrames
{
    private const int DigestLetters = 12;

    /// <summary>Null for simulated scenes, which are no files.</summary>
    public static string? Of(Dataset data) =>
        data.Request.Folder is null ? null : string.Join(' ', data.Training.Concat(data.Validation).Select(frame => frame.FrameDigest[..DigestLetters]).Order(StringComparer.Ordinal));

    /// <summary>How many of some frames a model, or one that it started from, has learnt from.</summary>
    /// <returns>Null if it learnt from files that its card does not list, as an imported or older model did, and none is known to be among them.</returns>
    public static async Task<int?> CountAsync(ModelCard model, IReadOnlyList<LabelledEntry> frames, ModelRegistry registry, CancellationToken cancellation)
    {
        var (learnt, complete) = (new HashSet<string>(), true);
        for (var card = model; card is { Network: not null };)
        {
            learnt.UnionWith(card.Training?.Frames?.Split(' ') ?? []);
            complete &= card.Training is { } training && (training.Frames is not null || training.Data.Contains("simulated scenes", StringComparison.Ordinal));
            card = card.Training?.StartedFrom is { } digest ? (await registry.FindAsync(digest, cancellation))?.Card : null;
        }

        var count = frames.Count(frame => learnt.Contains(frame.FrameDigest[..DigestLetters]));
        return complete || count > 0 ? count : null;
    }
}
