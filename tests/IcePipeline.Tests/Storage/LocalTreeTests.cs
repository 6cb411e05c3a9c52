using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Storage;

public sealed class LocalTreeTests : TreeContract, IDisposable
{
    private readonly TempFolder folder = new();

    private protected override IFileTree Tree => new LocalTree(folder["tree"]);

    public void Dispose() => folder.Dispose();

    [LinuxFact]
    public void A_confined_tree_follows_no_link_out_of_its_roots_and_writes_in_no_read_only_one()
    {
        Array.ForEach(["tree/own", "tree/archive/frame", "tree-beside/secret"], path => AtomicFile.Write(folder[path], [1]));
        File.CreateSymbolicLink(folder["tree/file-out"], "../tree-beside/secret");
        File.CreateSymbolicLink(folder["tree/file-in"], "archive/frame");
        Directory.CreateSymbolicLink(folder["tree/folder-out"], folder["tree-beside"]);
        var tree = new ConfinedTree(Tree, new Roots([folder["tree"]], [folder["tree/archive"]]));

        Assert.Equal(1, tree.Describe("file-in")!.Length);
        Assert.All<Action>(
            [
                () => tree.Describe("file-out"), () => tree.OpenRead("file-out"), () => tree.List("folder-out"), () => tree.OpenRead("folder-out/secret"),
                () => tree.Write("folder-out/new/file", _ => { }), () => tree.Delete("folder-out/secret"), () => tree.Write("archive/frame", _ => { }), () => tree.Delete("archive/frame"),
            ],
            trespass => Assert.Throws<UnauthorizedAccessException>(trespass));

        tree.Write("file-out", stream => stream.WriteByte(2));
        Assert.Equal([1], File.ReadAllBytes(Assert.Single(Directory.GetFileSystemEntries(folder["tree-beside"]))));
    }
}
