namespace IcePipeline.Training.Jobs;

/// <summary>A job's durable state. All that it has achieved is in the store by content, so it resumes by starting again.</summary>
internal sealed record JobRecord(string Run, TrainingRequest Request, TrainingStatus Status)
{
    public const string Folder = "trainings/";

    /// <summary>Whether a cluster runs it, and not a command's own silo.</summary>
    public bool OnCluster { get; init; }

    public DateTimeOffset Started { get; init; }

    public static string Key(string job) => Folder + job;

    public JobSummary Summary(string job) =>
        new(job, Status.Phase, Status.Done, Status.Total, Status.Error, [.. Status.Fits.Select(fit => fit?.Model).OfType<string>()], Started);
}

/// <summary>What 'status' tells of a job.</summary>
/// <param name="Models">The digests of those that it has trained.</param>
internal sealed record JobSummary(string Job, TrainingPhase Phase, long Done, long Total, string? Error, IReadOnlyList<string> Models, DateTimeOffset Started)
{
    public bool Running => Phase < TrainingPhase.Finished;
}
