using System.Text.Json;
using IcePipeline.Campaigns.Comparison;
using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Campaigns.ResultFolders;

/// <summary>What a result folder holds. Each part has a small file of its own, so that no list of all frames is ever in memory.</summary>
internal sealed class Manifest(IFileTree tree)
{
    public const string Folder = $"{ResultFolder.Hidden}/manifest";

    private readonly ResultFolder result = new(tree);

    /// <summary>The recorded parts, and then any transect that icepipe wrote without recording it, as version 0.1.0 did.</summary>
    public IEnumerable<ResultPart> Parts()
    {
        var recordedFolders = new HashSet<string>(StringComparer.Ordinal);
        foreach (var part in tree.List(Folder).Select(entry => Read($"{Folder}/{entry.Name}")).OfType<ResultPart>())
        {
            recordedFolders.UnionWith(part.Files.Select(file => file.Folder()));
            yield return part;
        }

        var seasons = new Lazy<Dictionary<string, string>>(ReadSeasons);
        foreach (var entry in tree.List(ResultFolder.Transects).Where(entry => entry is { IsFolder: true, LinkTarget: null }))
        {
            if (!recordedFolders.Contains($"{ResultFolder.Transects}/{entry.Name}") && ReadUnrecorded(entry.Name, seasons) is { } part)
            {
                yield return part;
            }
        }
    }

    /// <summary>The parts with frames, except those whose files a person has deleted.</summary>
    public IEnumerable<ResultPart> Results() => Parts().Where(part => part.Frames.Count > 0 && part.Files.Any(file => !file.IsMarker() && result.Has(file.Path)));

    /// <summary>The files at the top that a run would write, and that are there but in no part.</summary>
    public List<string> UnrecordedReportFiles()
    {
        var present = ResultFolder.ReportFiles.Where(result.Has).ToList();
        return present.Count == 0 ? [] : [.. present.Except(Parts().SelectMany(part => part.Files).Select(file => file.Path).Where(present.Contains))];
    }

    public bool Contains(ResultPart part) => Read(PathOf(part)) is not null;

    public void Add(ResultPart part) => tree.Write(PathOf(part), stream => JsonSerializer.Serialize(stream, part, Json.Compact));

    public void Remove(ResultPart part) => tree.Delete(PathOf(part));

    private static string PathOf(ResultPart part) => $"{Folder}/{part.Digest()}.json";

    // A torn entry counts as absent. Its transects are then unrecorded, and so are set aside and not deleted.
    private ResultPart? Read(string path)
    {
        if (ReadOrNull<FormatOnly>(path) is not { } format)
        {
            return null;
        }

        StoredVersion.Check(tree.Locate(path), format.FormatVersion, ResultPart.CurrentVersion);
        return ReadOrNull<ResultPart>(path) is { } part && PathOf(part) == path ? part : null;
    }

    private ResultPart? ReadUnrecorded(string transect, Lazy<Dictionary<string, string>> seasons)
    {
        var names = result.NamesInMarker(transect);
        var document = names.Count == 0 ? null : ReadOrNull<TransectFrames>(ResultFolder.PathOf(transect, TransectFiles.Document));

        // A folder under another name than its transect's is a person's copy.
        if (names.Count == 0 || (document is not null && document.Id != transect))
        {
            return null;
        }

        var kind = new FrameKind(seasons.Value.GetValueOrDefault(transect), Radar: null, Picture: document?.LengthKm is null);
        return new ResultPart(
            transect,
            Stage: "",
            [.. (document?.Frames ?? []).Select(frame => new ResultFrame(FrameName.Parse($"{frame.Id}.mat").Id, frame.InputDigest, kind))],
            [.. names.Append(ResultFolder.Marker).Select(name => WrittenFile.Unverifiable(ResultFolder.PathOf(transect, name)))]);
    }

    // Where no season is known, the report gives a year or "unknown".
    private Dictionary<string, string> ReadSeasons() => (ReadOrNull<ReportSeasons>(ResultFolder.ReportFile)?.Transects ?? [])
        .Where(transect => transect.Season.Contains('_'))
        .DistinctBy(transect => transect.Id)
        .ToDictionary(transect => transect.Id, transect => transect.Season);

    private T? ReadOrNull<T>(string path)
        where T : class
    {
        try
        {
            return ResultDocuments.Read<T>(tree, path);
        }
        catch (UnusableInputException)
        {
            return null;
        }
    }

    private sealed record FormatOnly(int FormatVersion);

    private sealed record TransectFrames(string Id, IReadOnlyList<FrameSpan> Frames, double? LengthKm = null);

    private sealed record ReportSeasons(IReadOnlyList<TransectSeason> Transects);

    private sealed record TransectSeason(string Id, string Season);
}
