using IcePipeline.Campaigns.Comparison;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.Corrections;

/// <summary>A schedule writes a result folder for each model. What a person corrected in any of them applies in all.</summary>
internal static class ScheduleCorrections
{
    /// <summary>Copies the corrections of the schedule's other results to the one that it is about to make or keep.</summary>
    public static void Gather(IEnumerable<string> others, string output)
    {
        var log = new CorrectionLog(Locations.OpenTree(output));
        others.ToList().ForEach(other => log.CopyFrom(new CorrectionLog(Locations.OpenTree(other))));
    }

    /// <summary>Whether a whole result was made with the corrections that its folder, and the schedule's table, hold now.</summary>
    public static bool AreApplied(CampaignRequest request, DateTimeOffset now)
    {
        var result = Locations.OpenTree(request.Output);
        var active = request.Corrections is null ? new CorrectionLog(result).Active() : new CorrectionIntake(request.Output, now).Take(request).Active;
        return result.List(CorrectionLog.Folder).Count == 0
            || ResultDocuments.Read<Applied>(result, ResultFolder.ReportFile)?.Corrections?.Version == (active.Count == 0 ? null : CorrectionLog.VersionOf(active));
    }

    private sealed record Applied(Versioned? Corrections = null);

    private sealed record Versioned(string Version);
}
