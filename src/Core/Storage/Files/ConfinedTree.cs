namespace IcePipeline.Storage.Files;

/// <summary>Checks each path as it is used, since a link deep in a permitted folder may lead out of it.</summary>
internal sealed class ConfinedTree(IFileTree tree, Roots roots) : IFileTree
{
    public string Locate(string path) => tree.Locate(path);

    public IReadOnlyList<TreeEntry> List(string folder) => tree.List(Readable(folder));

    public FileFacts? Describe(string path) => tree.Describe(Readable(path));

    public Stream OpenRead(string path) => tree.OpenRead(Readable(path));

    public void Write(string path, Action<Stream> write) => tree.Write(Writable(path), stream =>
    {
        write(stream);
        roots.BeforeChange();
    });

    public void Delete(string path) => tree.Delete(Writable(path));

    public void Move(string path, string newPath) => tree.Move(Writable(path), Writable(newPath));

    // A blob has no links, and its own name may hold what a typed location may not.
    private string Judged(string path) => Locations.IsBlob(Locate(path)) ? Locate(path.Contains('?') ? "" : path) : Locate(path);

    private string Readable(string path) =>
        roots.AllowsReading(Judged(path)) ? path : throw new UnauthorizedAccessException($"{Locate(path)} leads outside the silo's roots");

    // Replacing or removing a link changes the folder that holds it, and not what it leads to.
    private string Writable(string path)
    {
        roots.BeforeChange();
        return roots.AllowsWriting(Judged(path[..Math.Max(0, path.LastIndexOf('/'))]))
            ? path
            : throw new UnauthorizedAccessException($"{Locate(path)} leads outside the roots where the silo may write");
    }
}
