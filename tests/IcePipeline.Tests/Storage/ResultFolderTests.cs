using System.Text.Json;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Storage;

public sealed class ResultFolderTests : IDisposable
{
    private readonly TempFolder temp = new();
    private readonly ResultFolder folder;

    public ResultFolderTests() => folder = new ResultFolder(new LocalTree(temp.Root));

    public void Dispose() => temp.Dispose();

    [Fact]
    public void Stale_transects_go_and_the_users_own_files_stay()
    {
        foreach (var transect in new[] { "kept", "stale", "annotated" })
        {
            folder.WriteTransect(transect, [("layers.csv", stream => stream.WriteByte(1))]);
        }

        folder.WriteText("transects/annotated/notes.txt", "mine");
        folder.WriteText("transects/mine/layers.csv", "mine");
        folder.RemoveAllBut(["kept"]);

        Assert.Equal(["annotated/notes.txt", "kept/.icepipe-files", "kept/layers.csv", "mine/layers.csv"], Files("transects"));
        Assert.False(Directory.Exists(temp["transects/stale"]));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_whole_and_no_report()
    {
        var written = folder.WriteTransect("a", [("layers.csv", stream => stream.WriteByte(1))]);
        folder.WriteText("report.json", "{}");

        folder.Begin(JsonSerializer.SerializeToElement(1));
        Assert.Throws<IOException>(() => folder.WriteTransect("a", [("layers.csv", FillTheDisk)]));

        Assert.All(written, file => Assert.True(folder.Holds(file)));
        Assert.Equal(["plan.json", "transects/a/.icepipe-files", "transects/a/layers.csv"], Files(""));

        static void FillTheDisk(Stream stream)
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device");
        }
    }

    private IEnumerable<string> Files(string under) => Directory.GetFiles(temp[under], "*", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(temp[under], path).Replace('\\', '/')).Order(StringComparer.Ordinal);
}
