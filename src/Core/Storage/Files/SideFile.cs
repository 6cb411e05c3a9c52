using System.Security.Cryptography;
using IcePipeline.Common;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Storage.Files;

/// <summary>A file that a request names beside its input, such as a table of densities.</summary>
internal static class SideFile
{
    private const long MaxTableBytes = 512 << 20;

    public static TableFile Table(string location) =>
        new(location, Opener(location, MaxTableBytes, "a table may have 512 MB at most. Keep only the rows near the campaign."));

    /// <summary>A climate grid, which is read in parts and may be of any size.</summary>
    public static TableFile Grid(string location) => new(location, Opener(location, long.MaxValue, tooLarge: ""));

    public static string Digest(string location)
    {
        using var stream = Grid(location).Open();
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    /// <summary>A grid that must still have the digest in the plan.</summary>
    public static TableFile Unchanged(string location, string? digest) =>
        Digest(location) == digest ? Grid(location) : throw new UnusableInputException($"{location}: the file changed while the campaign ran. Run it again.");

    public static byte[] Bytes(string location, long maxBytes)
    {
        using var stream = Opener(location, maxBytes, $"it may have {maxBytes >> 20} MB at most.")();
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static Func<Stream> Opener(string location, long maxBytes, string tooLarge)
    {
        var (tree, name) = Split(location);
        return tree.Describe(name)?.Length switch
        {
            null => throw new UnusableInputException($"{location}: there is no such file."),
            0 => throw new UnusableInputException($"{location}: the file is empty."),
            var length when length > maxBytes => throw new UnusableInputException($"{location}: {tooLarge}"),
            _ => Open,
        };

        Stream Open()
        {
            try
            {
                return tree.OpenRead(name);
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                throw new UnusableInputException($"{location}: it cannot be read ({fault.Message}).", fault);
            }
        }
    }

    /// <summary>The locations of the other files in its folder.</summary>
    public static IEnumerable<string> Beside(string location)
    {
        var (tree, name) = Split(location);
        return tree.List("").Where(entry => !entry.IsFolder && entry.Name != name).Select(entry => location[..^name.Length] + entry.Name);
    }

    private static (IFileTree Folder, string Name) Split(string location)
    {
        var cut = location.LastIndexOfAny(['/', Path.DirectorySeparatorChar]);
        return (Locations.OpenTree(location[..Math.Max(1, cut)]), location[(cut + 1)..]);
    }
}
