using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Methods;

namespace IcePipeline.Silo.Api.Campaigns;

/// <summary>A campaign's status, with what it was asked to do and how fast it goes.</summary>
/// <param name="WaitingFor">Why a running campaign is held up.</param>
/// <param name="ElapsedSeconds">How long it has run, without the pauses before it was resumed.</param>
/// <param name="FramesPerSecond">Frames computed: lately while it traces, and on average afterwards. Reused frames do not count.</param>
/// <param name="SecondsLeft">Until the last frame is traced, at that speed. Null unless frames are being computed.</param>
/// <param name="Received">Whether it was opened from its result folder, and not made with this store.</param>
internal sealed record CampaignView(
    string Campaign,
    CampaignPhase Phase,
    bool Running,
    string Input,
    string Output,
    FrameCounts Frames,
    int Segments,
    int SegmentsAssembled,
    DateTimeOffset Started,
    DateTimeOffset Updated,
    string? Error,
    string? WaitingFor,
    double ElapsedSeconds,
    double? FramesPerSecond,
    double? SecondsLeft,
    DateTimeOffset? ExpectedEnd,
    string Task,
    ReportedModel Model,
    CampaignRequest Request,
    bool Received)
{
    public static CampaignView Of(CampaignRecord record)
    {
        var (status, setup) = (record.Status, record.Setup);
        double? speed = status.FramesPerSecond is { } exact ? Math.Round(exact, 3) : null;
        return new CampaignView(
            status.Campaign, status.Phase, status.Running, status.Input, status.Output, status.Frames, status.Segments, status.SegmentsAssembled, status.Started, status.Updated,
            status.Error, status.WaitingFor, Math.Round(status.ElapsedSeconds, 3), speed, status.SecondsLeft, status.ExpectedEnd,
            setup.Plan.Preparation.Task ?? MethodList.Default.Name, setup.Model, setup.Request, status.Received);
    }
}
