using IcePipeline.Common;

namespace IcePipeline.Storage.Files;

/// <summary>A folder of this machine.</summary>
internal sealed class LocalTree(string root) : IFileTree
{
    private const int MaxLinks = 40;

    /// <summary>The absolute path with every link followed. It need not exist.</summary>
    public static string RealPath(string path)
    {
        var links = 0;
        return Follow(Path.GetFullPath(path), ref links);
    }

    public string Locate(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, root));
        return Locations.IsWithin(full, Path.TrimEndingDirectorySeparator(root)) ? full : throw new UnusableInputException($"{path} is not within {root}.");
    }

    public IReadOnlyList<TreeEntry> List(string folder)
    {
        var directory = new DirectoryInfo(Locate(folder));
        return !directory.Exists ? [] :
        [
            .. directory.EnumerateFileSystemInfos()
                .Select(entry => new TreeEntry(entry.Name, entry is DirectoryInfo, entry is DirectoryInfo { LinkTarget: not null } ? RealPath(entry.FullName) : null))
                .OrderBy(entry => entry.Name, StringComparer.Ordinal),
        ];
    }

    public FileFacts? Describe(string path)
    {
        var file = new FileInfo(Locate(path));
        if (file.LinkTarget is not null)
        {
            file = new FileInfo(RealPath(file.FullName));
        }

        return file.Exists && file.LinkTarget is null ? new FileFacts(file.Length, FileStamp.Of(file)) : null;
    }

    public Stream OpenRead(string path) => new FileStream(Locate(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    public void Write(string path, Action<Stream> write) => AtomicFile.Write(Locate(path), write);

    public void Delete(string path)
    {
        var full = Locate(path);
        if (File.Exists(full))
        {
            File.Delete(full);
        }
        else if (Directory.Exists(full) && !Directory.EnumerateFileSystemEntries(full).Any())
        {
            Directory.Delete(full);
        }
    }

    public void Move(string path, string newPath)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Locate(newPath))!);
        File.Move(Locate(path), Locate(newPath), overwrite: true);
    }

    private static string Follow(string path, ref int links)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        parent = Follow(parent, ref links);
        var here = Path.GetFullPath(Path.GetFileName(path), parent);
        return new FileInfo(here).LinkTarget is { } target && ++links <= MaxLinks ? Follow(Path.Combine(parent, target), ref links) : here;
    }
}
