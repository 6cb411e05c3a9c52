using System.Text.Json;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.Viewing;

/// <param name="Year">The summer in which it formed, if it is dated.</param>
/// <param name="Name">Such as "bed", where the task says what each layer is.</param>
/// <param name="Dating">How it came by its year, or why it has none.</param>
internal sealed record LayerRecord(int Layer, long Picks, long BridgedPicks, double MeanConfidence, int? Year = null, string? Name = null, string? Dating = null);

/// <summary>What a viewer needs of a transect.json.</summary>
/// <param name="StartKm">Null without navigation.</param>
internal sealed record TransectRecord(int FormatVersion, JsonElement Plan, IReadOnlyList<FrameSpan> Frames, IReadOnlyList<LayerRecord> Layers, IReadOnlyList<string> Warnings, double? StartKm = null)
{
    public static TransectRecord Read(IFileTree result, string transect)
    {
        var path = ResultFolder.PathOf(transect, TransectFiles.Document);
        var record = ResultDocuments.Read<TransectRecord>(result, path) ?? throw new UnusableInputException($"{result.Locate(path)}: there is no such file.");
        StoredVersion.Check(result.Locate(path), record.FormatVersion, TransectDocument.FormatVersion);
        return record.Frames.Count > 0 ? record : throw new UnusableInputException($"{result.Locate(path)}: it lists no frames.");
    }

    /// <exception cref="UnusableInputException">The table is absent, altered or too large.</exception>
    public PickTable ReadTable(IFileTree result, string transect)
    {
        var path = ResultFolder.PathOf(transect, TransectFiles.Table);
        var name = result.Locate(path);
        return result.Describe(path) is { Length: > OpenTransect.MaxBytes }
            ? throw new UnusableInputException($"{name}: it is over the viewer's limit of {OpenTransect.MaxBytes >> 20} MB. Download it, or run again with a smaller --transect-km.")
            : new PickTable(new ResultFolder(result).Read(path) ?? throw new UnusableInputException($"{name}: there is no such file."), name, Frames);
    }
}
