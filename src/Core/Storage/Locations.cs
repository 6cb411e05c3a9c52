using IcePipeline.Storage.Files;

namespace IcePipeline.Storage;

/// <summary>The one place where the text of a location becomes a kind of storage.</summary>
internal static class Locations
{
    public static IStore OpenStore(string location) => new FolderStore(location);

    public static IFileTree OpenTree(string location) => new LocalTree(location);

    /// <summary>The one spelling of a location, whatever the working folder and the links that lead to it.</summary>
    public static string Resolve(string location) => LocalTree.RealPath(location);

    public static bool IsWithin(string inner, string outer) =>
        inner == outer || inner.StartsWith(Path.EndsInDirectorySeparator(outer) ? outer : outer + Path.DirectorySeparatorChar, StringComparison.Ordinal);
}
