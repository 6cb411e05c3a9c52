namespace IcePipeline.Storage.Files;

/// <param name="LinkTarget">Where a link to a folder leads.</param>
internal sealed record TreeEntry(string Name, bool IsFolder, string? LinkTarget = null);

/// <param name="Stamp">Changes whenever the bytes do. Null if that cannot be promised.</param>
internal sealed record FileFacts(long Length, string? Stamp);

/// <summary>A campaign's input or result folder. Paths are relative, with '/' between their parts; the root is "".</summary>
internal interface IFileTree
{
    string Locate(string path);

    /// <summary>A folder's own entries, in ordinal order. An absent folder has none.</summary>
    IReadOnlyList<TreeEntry> List(string folder);

    /// <summary>Null if there is no such file.</summary>
    FileFacts? Describe(string path);

    Stream OpenRead(string path);

    /// <summary>Replaces a file whole: no reader sees part of it.</summary>
    void Write(string path, Action<Stream> write);

    /// <summary>Removes a file, or a folder if it is empty.</summary>
    void Delete(string path);

    /// <summary>Gives a file another name, in place of any file that has it.</summary>
    void Move(string path, string newPath)
    {
        using (var source = OpenRead(path))
        {
            Write(newPath, source.CopyTo);
        }

        Delete(path);
    }
}
