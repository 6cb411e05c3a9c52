using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Outputs.About;
using IcePipeline.Outputs.Dataset;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Outputs.Report;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Outputs;

/// <summary>A file of a result, and the checksum by which a later run knows that nobody has changed it.</summary>
internal sealed record WrittenFile(string Path, long Length, string Checksum)
{
    /// <summary>A file whose checksum was never recorded. It matches no bytes.</summary>
    public static WrittenFile Unverifiable(string path) => new(path, -1, "");

    public string Folder() => Path[..Math.Max(0, Path.LastIndexOf('/'))];

    public bool IsMarker() => Path.EndsWith($"/{ResultFolder.Marker}", StringComparison.Ordinal);
}

/// <summary>The names and files of a campaign's result folder. It is whole exactly when report.json is there.</summary>
internal sealed class ResultFolder(IFileTree tree)
{
    public const string ReportFile = "report.json", PageFile = "report.html", PlanFile = "plan.json", ReviewFile = "review.csv", Transects = TransectFiles.Folder;

    /// <summary>Holds the manifest, the writer's lock and the staged files.</summary>
    public const string Hidden = ".icepipe";

    public const string SetAside = "set-aside";

    /// <summary>In each transect's folder: the names of the files that are the program's. A folder that has one is never read as input.</summary>
    public const string Marker = ".icepipe-files";

    /// <summary>Every file that a run may write for the campaign as a whole.</summary>
    public static IEnumerable<string> ReportFiles => [PageFile, .. DatasetFiles.All, ReviewFile, ReportFile, PlanFile, .. ReportFigures.Files, .. ScorePictures.Files, .. AboutFiles.All];

    public IFileTree Tree => tree;

    public static string PathOf(string transect, string file) => $"{Transects}/{transect}/{file}";

    public IReadOnlyList<WrittenFile> WriteTransect(string transect, IReadOnlyList<(string Name, Action<Stream> Write)> files)
    {
        var names = files.Select(file => file.Name).ToList();
        foreach (var (name, write) in files)
        {
            tree.Write(PathOf(transect, name), write);
        }

        WriteText(PathOf(transect, Marker), Json.Text(new Claim(Claim.Current, names)));
        return [.. names.Append(Marker).Select(name => Measure(PathOf(transect, name)))];
    }

    public bool Has(string path) => tree.Describe(path) is not null;

    public bool Holds(WrittenFile file) => tree.Describe(file.Path)?.Length == file.Length && Measure(file.Path) == file;

    /// <summary>Whether there is a file of that name with other bytes.</summary>
    public bool Differs(WrittenFile file) => tree.Describe(file.Path) is { } facts && (facts.Length != file.Length || Measure(file.Path) != file);

    public void WriteText(string path, string text) => tree.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public byte[]? Read(string path)
    {
        if (tree.Describe(path) is not { Length: > 0 } facts)
        {
            return null;
        }

        using var stream = tree.OpenRead(path);
        var bytes = new byte[facts.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public WrittenFile Measure(string path)
    {
        using var stream = tree.OpenRead(path);
        var hash = new XxHash128();
        hash.Append(new BufferedStream(stream, 1 << 16));
        return new WrittenFile(path, stream.Length, Convert.ToHexStringLower(hash.GetCurrentHash()));
    }

    /// <summary>Removes what killed writers left half written.</summary>
    public void RemoveDrafts(string folder)
    {
        foreach (var draft in tree.List(folder).Where(entry => AtomicFile.IsDraft(entry.Name)))
        {
            tree.Delete(folder.Length > 0 ? $"{folder}/{draft.Name}" : draft.Name);
        }
    }

    /// <summary>None if the transect has no readable <see cref="Marker"/>.</summary>
    public IReadOnlyList<string> NamesInMarker(string transect)
    {
        try
        {
            var path = PathOf(transect, Marker);
            var claim = Read(path) is { } bytes ? JsonSerializer.Deserialize<Claim>(bytes, Json.Compact) : null;
            StoredVersion.Check(tree.Locate(path), claim?.Version ?? 0, Claim.Current);
            return [.. (claim?.Files ?? []).Where(name => name == Path.GetFileName(name))];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private sealed record Claim(int Version, IReadOnlyList<string>? Files)
    {
        public const int Current = 1;
    }
}
