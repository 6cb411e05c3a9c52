using IcePipeline.Campaigns.Plans;

namespace IcePipeline.Campaigns.TrainingJobs;

/// <summary>A job's durable state. All that it has achieved is in the store by content, so it resumes by starting again.</summary>
internal sealed record JobRecord(string Run, TrainingRequest Request, TrainingStatus Status) : JobState<JobRecord>
{
    public const string Folder = "trainings/";

    public DateTimeOffset Started { get; init; }

    public DateTimeOffset Updated { get; init; }

    internal override string RunId => Run;

    internal override bool Running => Status.Running;

    internal override DateTimeOffset LastHeartbeat => Updated;

    public override JobRecord WithHeartbeat(DateTimeOffset time, string? waitingFor) => this with { Updated = time, Status = Status with { WaitingFor = waitingFor } };

    public override JobRecord WithEnd(JobEnd end, string? error = null) =>
        this with { Status = Status with { Phase = Enum.Parse<TrainingPhase>($"{end}"), Error = error, WaitingFor = null } };

    public static string Key(string job) => Folder + job;

    public JobSummary Summary(string job) =>
        new(job, Status.Phase, Status.Done, Status.Total, Status.Error, [.. Status.Fits.Select(fit => fit?.Model).OfType<string>()], Started, Status.WaitingFor);
}

/// <summary>What 'status' tells of a job.</summary>
/// <param name="Models">The digests of those that it has trained.</param>
internal sealed record JobSummary(string Job, TrainingPhase Phase, long Done, long Total, string? Error, IReadOnlyList<string> Models, DateTimeOffset Started, string? WaitingFor)
{
    public bool Running => Phase < TrainingPhase.Finished;
}
