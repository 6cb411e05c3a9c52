using IcePipeline.Contracts;
using IcePipeline.Plans;
using IcePipeline.Tasks;

namespace IcePipeline.Silo.Api.Campaigns;

/// <summary>A campaign's status, with what it was asked to do and how fast it goes.</summary>
/// <param name="SecondsLeft">Until the last frame is traced, at the present pace. Null unless frames are being traced.</param>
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
    double? FramesPerSecond,
    double? SecondsLeft,
    string Task,
    ReportedModel Model,
    CampaignRequest Request)
{
    public static CampaignView Of(CampaignRecord record, Pace pace)
    {
        var (status, setup, rate) = (record.Status, record.Setup, pace.FramesPerSecond(record));
        var left = status.Phase == CampaignPhase.Tracing && rate > 0 ? Math.Round((status.Frames.Submitted - Pace.Done(status.Frames)) / rate.Value) : (double?)null;
        return new CampaignView(
            status.Campaign, status.Phase, status.Running, status.Input, status.Output, status.Frames, status.Segments, status.SegmentsAssembled, status.Started, status.Updated,
            status.Error, status.WaitingFor, rate is null ? null : Math.Round(rate.Value, 3), left, setup.Plan.Preparation.Task ?? TaskList.Default.Name, setup.Model, setup.Request);
    }
}
