using System.IO.Hashing;

namespace IcePipeline.Storage;

/// <summary>
/// An entry of the folder store: a checksum of all that follows, a version, the tag, and the bytes.
/// The checksum finds what a power cut tore, so no write has to wait for the disk.
/// </summary>
internal static class EntryFile
{
    private const byte Version = 1;
    private const int VersionAt = 16, TagAt = 17, HeaderLength = 32;

    public static string Write(string path, byte[] bytes)
    {
        var header = new byte[HeaderLength];
        header[VersionAt] = Version;
        Random.Shared.NextBytes(header.AsSpan(TagAt));
        Checksum(header, bytes).CopyTo(header, 0);

        // Never by truncating, which makes ext4 write the file out as it is closed.
        File.Delete(path);
        using var file = File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write);
        RandomAccess.Write(file, [header, bytes], 0);
        return Tag(header);
    }

    /// <summary>Null if the file is absent or damaged.</summary>
    public static StoreEntry? Read(string path)
    {
        try
        {
            // Absence is common, and an exception is slow.
            return File.Exists(path) ? ReadExisting(path) : null;
        }
        catch (Exception fault) when (fault is FileNotFoundException or DirectoryNotFoundException or EndOfStreamException)
        {
            return null;
        }
    }

    private static StoreEntry? ReadExisting(string path)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var (header, bytes) = (new byte[HeaderLength], GC.AllocateUninitializedArray<byte>((int)Math.Clamp(RandomAccess.GetLength(file) - HeaderLength, 0, Array.MaxLength)));
        for (var done = RandomAccess.Read(file, [header, bytes], 0); done < HeaderLength + (long)bytes.Length;)
        {
            done += done >= HeaderLength && RandomAccess.Read(file, bytes.AsSpan((int)(done - HeaderLength)), done) is > 0 and var more ? more : throw new EndOfStreamException();
        }

        if (!header.AsSpan().StartsWith(Checksum(header, bytes)))
        {
            return null;
        }

        StoredVersion.Check(path, header[VersionAt], Version);
        return new StoreEntry(bytes, Tag(header));
    }

    private static string Tag(byte[] header) => Convert.ToHexStringLower(header.AsSpan(TagAt));

    private static byte[] Checksum(byte[] header, byte[] bytes)
    {
        var hash = new XxHash128();
        hash.Append(header.AsSpan(VersionAt));
        hash.Append(bytes);
        return hash.GetCurrentHash();
    }
}
