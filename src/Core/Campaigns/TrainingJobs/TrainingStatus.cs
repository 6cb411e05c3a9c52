using IcePipeline.Campaigns.TrainingData;
using IcePipeline.Contracts;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingJobs;

internal enum TrainingPhase
{
    Listing,
    Preparing,
    Augmenting,
    Loading,
    Training,
    Scoring,
    Finished,
    Cancelled,

    /// <summary>The data or the recipe proved unusable.</summary>
    Refused,
    Failed,

    /// <summary>The process that ran it died.</summary>
    Interrupted,
}

/// <summary>How far a job has come, and in the end its results.</summary>
internal sealed record TrainingStatus(TrainingPhase Phase)
{
    /// <summary>Of this phase's frames or steps.</summary>
    public long Done { get; init; }

    public long Total { get; init; }

    /// <summary>For the user. It only grows.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>For each recipe; null until a worker begins it.</summary>
    public IReadOnlyList<FitProgress?> Fits { get; init; } = [];

    /// <summary>Null until the end, since it names every frame.</summary>
    public DataReport? Data { get; init; }

    /// <summary>On the test frames: for each recipe, and then each given model.</summary>
    public IReadOnlyList<Scores> Scores { get; init; } = [];

    /// <summary>In the same order: how many of the test frames each has learnt from; null where that is not known.</summary>
    public IReadOnlyList<int?> LearntFrames { get; init; } = [];

    /// <summary>The second of two given models less the first, or a trained model less the one given. Null in any other job.</summary>
    public ModelDifference? Difference { get; init; }

    public string? Error { get; init; }

    /// <summary>Why a running job is held up. It goes on by itself once that is mended.</summary>
    public string? WaitingFor { get; init; }

    public bool Running => Phase < TrainingPhase.Finished;
}

/// <summary>One network's training.</summary>
/// <param name="ResumedAtStep">The steps that a checkpoint or an earlier result already held.</param>
/// <param name="Model">Its digest, once it is in the store.</param>
internal sealed record FitProgress(Recipe Recipe, int Steps, int ResumedAtStep, TrainingCurves Curves, string? Model = null)
{
    /// <summary>The examples in memory so far, until all are.</summary>
    public int? Loaded { get; init; }
}

/// <summary>Which frames served for what.</summary>
/// <param name="ExamplesMade">The examples that were not in the store already.</param>
/// <param name="Unlabelled">Frames with no label file.</param>
/// <param name="Unusable">Frames or labels that cannot be read, or that differ in size.</param>
internal sealed record DataReport(
    FrameList Training, FrameList Validation, FrameList Test, int Examples, int ExamplesMade, IReadOnlyList<ReportedFile> Unlabelled, IReadOnlyList<ReportedFile> Unusable);

/// <param name="Segments">Empty for simulated scenes, like <paramref name="Files"/>.</param>
internal sealed record FrameList(int Frames, bool Simulated, IReadOnlyList<string> Segments, IReadOnlyList<string> Files)
{
    public static FrameList Of(IReadOnlyList<LabelledEntry> frames)
    {
        var files = frames.Where(frame => frame.Files is not null).ToList();
        return new FrameList(frames.Count, frames.Any(frame => frame.Simulated), [.. files.Select(frame => frame.Segment).Distinct()], [.. files.Select(frame => frame.Name)]);
    }
}
