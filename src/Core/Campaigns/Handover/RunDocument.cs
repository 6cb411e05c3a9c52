using IcePipeline.Campaigns.Comparison;
using IcePipeline.Contracts;
using IcePipeline.Outputs.About;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Handover;

/// <summary>A file that a run read besides its frames.</summary>
/// <param name="Given">Its location as the request has it.</param>
/// <param name="Copy">The path of its copy in the result; null if it was too large.</param>
internal sealed record SideInput(string Given, string? Copy);

/// <summary>about/run.json: all that it takes to make a result again, but for the frames.</summary>
internal sealed record RunDocument(int FormatVersion, CampaignRequest Request, SideInput Model, IReadOnlyList<SideInput> SideInputs)
{
    public const int CurrentVersion = 1;

    /// <summary>Null for a result of version 0.1.0.</summary>
    public static RunDocument? Read(IFileTree result)
    {
        var document = ResultDocuments.Read<RunDocument>(result, AboutFiles.Run);
        StoredVersion.Check(result.Locate(AboutFiles.Run), document?.FormatVersion ?? 0, CurrentVersion);
        return document;
    }
}
