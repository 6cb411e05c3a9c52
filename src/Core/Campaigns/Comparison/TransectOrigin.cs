using System.Text.Json;
using IcePipeline.Outputs;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Comparison;

/// <summary>The traces that a frame gives.</summary>
internal sealed record FrameSpan(string Id, string InputDigest, int FirstTrace, int Traces);

/// <summary>What a transect was made from, read back from its transect.json.</summary>
internal sealed record TransectOrigin(int FormatVersion, JsonElement Plan, IReadOnlyList<FrameSpan> Frames)
{
    /// <summary>Null if the transect has no such file.</summary>
    public static TransectOrigin? Read(IFileTree result, string transect)
    {
        var path = ResultFolder.PathOf(transect, TransectFiles.Document);
        var origin = ResultDocuments.Read<TransectOrigin>(result, path);
        StoredVersion.Check(result.Locate(path), origin?.FormatVersion ?? 0, TransectDocument.FormatVersion);
        return origin;
    }
}
