namespace IcePipeline.Storage;

/// <summary>Writes a file under another name and then renames it, so that no reader sees half of it.</summary>
internal static class AtomicFile
{
    private const string Prefix = ".icepipe-";
    private const string Suffix = ".part";

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <summary>Makes the folder if need be, and replaces any file of that name.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
        var draft = Path.Combine(folder, $"{Prefix}{Guid.NewGuid():N}{Suffix}");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                write(stream);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch
        {
            File.Delete(draft);
            throw;
        }
    }

    /// <summary>Whether a file is one that a writer has not finished, or was killed before it could.</summary>
    public static bool IsDraft(string fileName) =>
        fileName.StartsWith(Prefix, StringComparison.Ordinal) && fileName.EndsWith(Suffix, StringComparison.Ordinal);
}
