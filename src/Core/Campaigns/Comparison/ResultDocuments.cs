using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Outputs;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Comparison;

/// <summary>Reads back the JSON files of a result.</summary>
internal static class ResultDocuments
{
    private static readonly JsonSerializerOptions Strict = new(Json.Compact) { RespectRequiredConstructorParameters = true };

    /// <summary>The report of a whole result.</summary>
    public static CampaignReport Report(IFileTree result)
    {
        var report = Read<CampaignReport>(result, ResultFolder.ReportFile, Json.Compact)
            ?? throw new UnusableInputException($"{result.Locate("")}: this is not a whole result, since it has no {ResultFolder.ReportFile}.");
        StoredVersion.Check(result.Locate(ResultFolder.ReportFile), report.FormatVersion, CampaignReport.CurrentFormatVersion);
        return report;
    }

    public static bool IsWhole(string result) => Locations.OpenTree(result).Describe(ResultFolder.ReportFile) is not null;

    /// <summary>Null if there is no such file.</summary>
    public static T? Read<T>(IFileTree tree, string path, JsonSerializerOptions? options = null)
        where T : class
    {
        if (tree.Describe(path) is null)
        {
            return null;
        }

        try
        {
            using var stream = tree.OpenRead(path);
            return JsonSerializer.Deserialize<T>(stream, options ?? Strict);
        }
        catch (JsonException fault)
        {
            throw new UnusableInputException($"{tree.Locate(path)}: it is damaged, or was not written by icepipe, or a newer icepipe wrote it.", fault);
        }
    }
}
