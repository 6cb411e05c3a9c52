using IcePipeline.Contracts;
using IcePipeline.Storage;

namespace IcePipeline.Plans;

internal static class Requests
{
    /// <summary>The request as a silo with another working folder needs it.</summary>
    public static CampaignRequest Absolute(this CampaignRequest request) => request with
    {
        Input = Locations.Absolute(request.Input),
        Output = Locations.Absolute(request.Output),
        Labels = request.Labels is null ? null : Locations.Absolute(request.Labels),
        CompareWith = request.CompareWith is null ? null : Locations.Absolute(request.CompareWith),
        Stakes = request.Stakes is null ? null : Locations.Absolute(request.Stakes),
        Firn = FirnPlanner.Resolved(request.Firn, (_, file) => Locations.Absolute(file)),
    };
}
