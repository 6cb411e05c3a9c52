using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Storage.Files;

namespace IcePipeline.Silo.Api.Results;

/// <summary>What a campaign has to show so far.</summary>
/// <param name="Version">Changes whenever a file that was written could.</param>
/// <param name="Report">Null while the folder holds no whole result. During a rerun it is the earlier result's.</param>
internal sealed record CampaignResult(CampaignRecord Record, IFileTree Tree, string Version, CampaignReport? Report, IReadOnlyList<TransectSummary> Transects, IReadOnlyList<ReportedFile> Quarantined)
{
    /// <summary>Whether the result is from before the campaign's last run, which has not replaced it.</summary>
    public bool IsEarlier => Report is not null && Record.Status.Phase != CampaignPhase.Finished && !Report.Frames.AllQuarantined();

    public TransectSummary Find(string transect) =>
        Transects.FirstOrDefault(summary => summary.Id == transect) ?? throw ProblemException.NotFound($"{Record.Status.Campaign} has no transect '{transect}'{(Report is null ? " yet" : "")}.");
}
