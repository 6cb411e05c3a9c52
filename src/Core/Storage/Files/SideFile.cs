namespace IcePipeline.Storage.Files;

/// <summary>A file that a request names beside its input, such as a table of densities.</summary>
internal static class SideFile
{
    private const long MaxBytes = 512 << 20;

    public static byte[] Read(string location)
    {
        var cut = location.LastIndexOfAny(['/', Path.DirectorySeparatorChar]);
        var (tree, name) = (Locations.OpenTree(location[..Math.Max(1, cut)]), location[(cut + 1)..]);
        return tree.Describe(name) switch
        {
            null => throw new UnusableInputException($"{location}: there is no such file."),
            { Length: > MaxBytes } => throw new UnusableInputException($"{location}: a table may have 512 MB at most. Keep only the rows near the campaign."),
            _ => new SourceFile(tree, name).TakeBytes(),
        };
    }
}
