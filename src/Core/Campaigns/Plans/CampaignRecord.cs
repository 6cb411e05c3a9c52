using IcePipeline.Common;
using IcePipeline.Contracts;

namespace IcePipeline.Campaigns.Plans;

/// <summary>One pass over a campaign's input. Its working documents are kept under its own keys until the campaign finishes.</summary>
/// <param name="RetryCrashes">Whether frames that killed their workers before are tried again.</param>
/// <param name="TraceParent">The span of the submission.</param>
internal sealed record RunSetup(string Run, CampaignRequest Request, Plan Plan, ReportedModel Model, bool RetryCrashes, string? TraceParent);

/// <summary>A campaign's durable state. Its size does not depend on the number of frames.</summary>
internal sealed record CampaignRecord(RunSetup Setup, CampaignStatus Status) : JobState<CampaignRecord>
{
    public const string Folder = "campaigns/";

    internal override string RunId => Setup.Run;

    internal override bool Running => Status.Running;

    internal override DateTimeOffset LastHeartbeat => Status.Updated;

    public override CampaignRecord WithHeartbeat(DateTimeOffset time, string? waitingFor) => this with { Status = Status with { Updated = time, WaitingFor = waitingFor } };

    public override CampaignRecord WithEnd(JobEnd end, string? error = null) =>
        this with { Status = Status with { Phase = Enum.Parse<CampaignPhase>($"{end}"), Error = error, WaitingFor = null, RecentFramesPerSecond = null } };

    public static string Key(string campaign) => Folder + campaign;

    /// <summary>Another process asks for a run to stop by writing this entry.</summary>
    public static string CancelKey(string run) => $"runs/{run}-cancel";

    /// <summary>The result folder's name, to be readable, and a digest of its location.</summary>
    public static string IdOf(string resolvedOutput)
    {
        var name = string.Concat(Path.GetFileName(resolvedOutput).ToLowerInvariant().Take(24).Select(c => char.IsAsciiLetterOrDigit(c) ? c : '-')).Trim('-');
        return $"{(name.Length > 0 ? name : "campaign")}-{Digests.OfValues(resolvedOutput)[..10]}";
    }

    public static bool IsId(string text) => text.Length is > 0 and < 64 && text.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-');
}
