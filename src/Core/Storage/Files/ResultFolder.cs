using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using IcePipeline.Contracts;
using IcePipeline.Exports;

namespace IcePipeline.Storage.Files;

/// <summary>A file of a result, and the checksum by which a later run knows that it need not write it again.</summary>
internal sealed record WrittenFile(string Path, long Length, string Checksum);

/// <summary>A campaign's result folder. It is whole exactly when report.json is there.</summary>
internal sealed class ResultFolder(IFileTree tree)
{
    public const string ReportFile = "report.json", PageFile = ReportPage.FileName, PlanFile = "plan.json", Transects = TransectFiles.Folder;

    /// <summary>In each transect's folder: the names of the files that are the program's. No other file is ever removed.</summary>
    public const string Marker = ".icepipe-files";

    public IFileTree Tree => tree;

    public static string PathOf(string transect, string file) => $"{Transects}/{transect}/{file}";

    /// <summary>Makes the folder visibly incomplete. It comes before any other change.</summary>
    public void Begin(JsonElement plan)
    {
        tree.Delete(ReportFile);
        tree.Delete(PageFile);
        ScorePictures.Remove(tree);
        RemoveDrafts("");
        WriteText(PlanFile, Json.Text(plan));
    }

    public IReadOnlyList<WrittenFile> WriteTransect(string transect, IReadOnlyList<(string Name, Action<Stream> Write)> files)
    {
        // The names are claimed before the files exist, so that even a killed run's files are known as ours.
        var names = files.Select(file => file.Name).ToList();
        RemoveOurs(transect, keep: names);
        WriteText(PathOf(transect, Marker), Json.Text(new Claim(Claim.Current, names)));
        foreach (var (name, write) in files)
        {
            tree.Write(PathOf(transect, name), write);
        }

        return [.. names.Append(Marker).Select(name => Measure(PathOf(transect, name)))];
    }

    public bool Holds(WrittenFile file) => tree.Describe(file.Path)?.Length == file.Length && Measure(file.Path) == file;

    /// <summary>Removes what earlier runs wrote for transects that no longer exist.</summary>
    public void RemoveAllBut(IEnumerable<string> transects)
    {
        var current = transects.ToHashSet(StringComparer.Ordinal);
        var entries = tree.List(Transects);

        // Where letter case is ignored, a current transect may be listed under an earlier spelling.
        var respelt = current.Except(entries.Select(entry => entry.Name)).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var stale in entries.Where(entry => entry is { IsFolder: true, LinkTarget: null } && !current.Contains(entry.Name) && !respelt.Contains(entry.Name)))
        {
            if (RemoveOurs(stale.Name, keep: []))
            {
                tree.Delete(PathOf(stale.Name, Marker));
                tree.Delete($"{Transects}/{stale.Name}");
            }
        }
    }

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

    private bool RemoveOurs(string transect, IReadOnlyList<string> keep)
    {
        var (folder, claimed) = ($"{Transects}/{transect}", Claimed(transect));
        foreach (var entry in tree.List(folder).Where(entry => !entry.IsFolder && claimed.Contains(entry.Name) && !keep.Contains(entry.Name)))
        {
            tree.Delete($"{folder}/{entry.Name}");
        }

        return RemoveDrafts(folder) || claimed.Count > 0;
    }

    private bool RemoveDrafts(string folder)
    {
        var drafts = tree.List(folder).Where(entry => AtomicFile.IsDraft(entry.Name)).ToList();
        drafts.ForEach(draft => tree.Delete(folder.Length > 0 ? $"{folder}/{draft.Name}" : draft.Name));
        return drafts.Count > 0;
    }

    private IReadOnlyList<string> Claimed(string transect)
    {
        try
        {
            var path = PathOf(transect, Marker);
            var claim = Read(path) is { } bytes ? JsonSerializer.Deserialize<Claim>(bytes, Json.Compact) : null;
            StoredVersion.Check(tree.Locate(path), claim?.Version ?? 0, Claim.Current);
            return claim?.Files ?? [];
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
