using IcePipeline.Common;

namespace IcePipeline.Storage.Files;

internal static class FileTrees
{
    /// <summary>Every file but hidden ones and litter, always in the same order. Each linked folder is entered once.</summary>
    public static IEnumerable<string> AllFiles(this IFileTree tree)
    {
        var visited = new HashSet<string>(StringComparer.Ordinal);
        IEnumerable<string> Walk(string folder, string real) => !visited.Add(real) ? [] : tree.List(folder)
            .Where(entry => !entry.Name.StartsWith('.') && !SystemFiles.Includes(entry.Name))
            .SelectMany(entry =>
            {
                var path = folder.Length > 0 ? $"{folder}/{entry.Name}" : entry.Name;
                return entry.IsFolder ? Walk(path, entry.LinkTarget ?? Path.Combine(real, entry.Name)) : [path];
            });

        return [.. Walk("", Path.TrimEndingDirectorySeparator(tree.Locate("")))];
    }
}
