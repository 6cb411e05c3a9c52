using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Plans;

internal static class Requests
{
    public static IReadOnlyList<string> Inputs(this CampaignRequest request) => [request.Input, .. request.MoreInputs ?? []];

    /// <summary>What a retry asks for. Consent to replace holds only until the run that it was given for has finished.</summary>
    public static CampaignRequest RetryRequest(this CampaignRecord last) =>
        last.Setup.Request with { Replace = last.Setup.Request.Replace && last.Status.Phase != CampaignPhase.Finished };

    /// <summary>The request as a silo with another working folder needs it.</summary>
    public static CampaignRequest Absolute(this CampaignRequest request) => request.WithSideFiles(Locations.Absolute) with
    {
        Input = Locations.Absolute(request.Input),
        MoreInputs = request.MoreInputs?.Select(Locations.Absolute).ToArray(),
        Output = Locations.Absolute(request.Output),
        Labels = request.Labels is null ? null : Locations.Absolute(request.Labels),
        CompareWith = request.CompareWith is null ? null : Locations.Absolute(request.CompareWith),
        Corrections = request.Corrections is null ? null : Locations.Absolute(request.Corrections),
    };

    /// <summary>Gives another location to each file that the request names besides its frames and its model. A result keeps copies of these.</summary>
    public static CampaignRequest WithSideFiles(this CampaignRequest request, Func<string, string> relocate) => request with
    {
        Stakes = request.Stakes is null ? null : relocate(request.Stakes),
        Selection = request.Selection is { Region: { } region } selection ? selection with { Region = relocate(region) } : request.Selection,
        Grid = request.Grid with { CompareClimate = request.Grid.CompareClimate is { } climate ? relocate(climate) : null },
        Firn = FirnPlanner.Resolved(request.Firn, (_, file) => relocate(file)),
    };

    public static List<string> SideFiles(this CampaignRequest request)
    {
        var files = new List<string>();
        request.WithSideFiles(file =>
        {
            files.Add(file);
            return file;
        });
        return files;
    }
}
