using IcePipeline.Storage.Blobs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Storage;

/// <summary>The one place where the text of a location becomes a kind of storage: a path of this machine, or az://CONTAINER/PREFIX.</summary>
internal static class Locations
{
    /// <summary>Set once by a process that works for others. Every tree is opened here, so no kind of work can forget it.</summary>
    public static Roots? Confinement { get; set; }

    public static bool IsBlob(string location) => location.StartsWith(BlobLocation.Scheme, StringComparison.Ordinal);

    /// <summary>Whether the text is a path or an az:// location at all. Any other address may hold a secret, and must not be repeated.</summary>
    public static bool IsLocation(string text) => !string.IsNullOrWhiteSpace(text) && !text.Contains('\0') && (IsBlob(text) || !text.Contains("://", StringComparison.Ordinal));

    public static IStore OpenStore(string location) => IsBlob(location) ? new BlobStore(AzureAccount.Current, BlobLocation.Parse(location)) : new FolderStore(location);

    public static IFileTree OpenTree(string location)
    {
        IFileTree tree = IsBlob(location) ? OpenBlobs(location) : new LocalTree(location);
        return Confinement is { } roots ? new ConfinedTree(tree, roots) : tree;
    }

    /// <summary>The one spelling of a location, whatever the working folder and the links that lead to it.</summary>
    public static string Resolve(string location) => IsBlob(location) ? BlobLocation.Parse(location).ToString() : LocalTree.RealPath(location);

    /// <summary>The location as a process with another working folder needs it.</summary>
    public static string Absolute(string location) => !IsLocation(location) || IsBlob(location) || location.StartsWith('/') ? location : Path.GetFullPath(location);

    public static bool MayRead(string location) => Confinement?.AllowsReading(location) ?? true;

    public static bool MayWrite(string location) => Confinement?.AllowsWriting(location) ?? true;

    public static bool IsFile(string location) => IsBlob(location)
        ? BlobLocation.Parse(location).Name.Length > 0 && OpenBlobs(location).Describe("") is { Length: > 0 }
        : File.Exists(location);

    public static bool IsFolder(string location) => IsBlob(location) ? OpenBlobs(location).HasEntries() : Directory.Exists(location);

    public static string Join(string folder, string name) => IsBlob(folder) ? $"{folder.TrimEnd('/')}/{name}" : Path.Combine(folder, name);

    public static string Parent(string file) => IsBlob(file) ? file[..file.LastIndexOf('/')] : Path.GetDirectoryName(file)!;

    public static bool IsWithin(string inner, string outer) => inner == outer || inner.StartsWith(
        Path.EndsInDirectorySeparator(outer) ? outer : outer + (IsBlob(outer) ? '/' : Path.DirectorySeparatorChar), StringComparison.Ordinal);

    private static BlobTree OpenBlobs(string location)
    {
        var root = BlobLocation.Parse(location);
        return new BlobTree(AzureAccount.Current, root);
    }
}
