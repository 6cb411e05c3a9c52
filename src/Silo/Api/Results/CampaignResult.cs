using IcePipeline.Contracts;
using IcePipeline.Plans;
using IcePipeline.Storage.Files;

namespace IcePipeline.Silo.Api.Results;

/// <summary>What a campaign has to show so far.</summary>
/// <param name="Version">Changes whenever a file that was written could.</param>
/// <param name="Report">Null until the campaign has finished.</param>
internal sealed record CampaignResult(CampaignRecord Record, IFileTree Tree, string Version, CampaignReport? Report, IReadOnlyList<TransectSummary> Transects, IReadOnlyList<ReportedFile> Quarantined)
{
    public TransectSummary Find(string transect) =>
        Transects.FirstOrDefault(summary => summary.Id == transect) ?? throw ProblemException.NotFound($"{Record.Status.Campaign} has no transect '{transect}'{(Report is null ? " yet" : "")}.");
}
