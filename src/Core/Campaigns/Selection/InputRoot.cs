using IcePipeline.Storage;
using IcePipeline.Storage.Blobs;

namespace IcePipeline.Campaigns.Selection;

/// <summary>The folder that holds all of a request's inputs.</summary>
internal static class InputRoot
{
    /// <param name="inputs">Resolved locations of files and folders.</param>
    /// <returns>Null if they share none, as a local folder and a container do not.</returns>
    public static string? Of(IReadOnlyList<string> inputs)
    {
        string? root = Locations.IsFile(inputs[0]) ? Locations.Parent(inputs[0]) : inputs[0];
        while (root is not null && !inputs.All(input => Locations.IsWithin(input, root)))
        {
            root = !Locations.IsBlob(root) ? Path.GetDirectoryName(root) : BlobLocation.Parse(root).Name.Length > 0 ? Locations.Parent(root) : null;
        }

        return root;
    }

    /// <summary>The inputs' paths from the root, in order, without those that lie inside another.</summary>
    public static IEnumerable<string> PathsFrom(string root, IEnumerable<string> inputs)
    {
        var folders = inputs.Select(input => $"{input[root.Length..].Replace(Path.DirectorySeparatorChar, '/').Trim('/')}/".TrimStart('/')).Order(StringComparer.Ordinal);
        string? outer = null;
        foreach (var folder in folders.Where(folder => outer is null || !folder.StartsWith(outer, StringComparison.Ordinal)))
        {
            outer = folder;
            yield return folder.TrimEnd('/');
        }
    }
}
