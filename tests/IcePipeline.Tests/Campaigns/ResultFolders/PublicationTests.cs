using System.Text;
using IcePipeline.Campaigns.ResultFolders;
using IcePipeline.Common;
using IcePipeline.Outputs;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Campaigns.ResultFolders;

public sealed class PublicationTests
{
    private static readonly FrameKind Snow = new("2012_Greenland_P3", "snow", Picture: false);

    [Fact]
    public void Stale_transects_go_edited_files_are_set_aside_and_the_users_own_stay()
    {
        using var temp = new TempFolder();
        var (tree, folder) = (new LocalTree(temp.Root), new ResultFolder(new LocalTree(temp.Root)));
        Publish(tree, "old", [Stage(tree, "kept", "old"), Stage(tree, "stale", "old"), Stage(tree, "annotated", "old"), Stage(tree, "edited", "old")]);
        folder.WriteText("transects/annotated/notes.txt", "mine");
        folder.WriteText("transects/mine/layers.csv", "mine");
        folder.WriteText("transects/new/layers.csv", "in the way");
        folder.WriteText("transects/edited/layers.csv", "odd");
        ResultPart[] parts = [Stage(tree, "kept", "new"), Stage(tree, "new", "new")];

        var foreseen = new Publication(tree, parts).FilesToSetAside().Order(StringComparer.Ordinal).ToList();
        Publish(tree, "new", parts);

        Assert.Equal(["transects/edited/layers.csv", "transects/new/layers.csv"], foreseen);
        Assert.Equal(
            [
                "report.json: new", "set-aside/transects/edited/layers.1.csv: odd", "set-aside/transects/new/layers.1.csv: in the way",
                "transects/annotated/notes.txt: mine", "transects/kept/layers.csv: new", "transects/mine/layers.csv: mine", "transects/new/layers.csv: new",
            ],
            Contents(tree));
        Assert.False(Directory.Exists(temp["transects/stale"]));
        Assert.Empty(tree.List(StagedTree.Stages));
    }

    [Fact]
    public void Stopped_at_any_change_the_folder_is_whole_or_has_no_report_and_publishing_again_completes_it()
    {
        string[] before = ["report.json: old", "transects/a/layers.csv: edited", "transects/b/layers.csv: old"];
        string[] after = ["report.json: new", "set-aside/transects/a/layers.1.csv: edited", "transects/a/layers.csv: new", "transects/c/layers.csv: new"];
        var changes = 0;
        for (var stopped = true; stopped; changes++)
        {
            using var temp = new TempFolder();
            var tree = new LocalTree(temp.Root);
            Publish(tree, "old", [Stage(tree, "a", "old"), Stage(tree, "b", "old")]);
            new ResultFolder(tree).WriteText("transects/a/layers.csv", "edited");
            ResultPart[] parts = [Stage(tree, "a", "new"), Stage(tree, "c", "new")];

            stopped = Record.Exception(() => Publish(new StoppingTree(tree, changes), "new", parts)) is OperationCanceledException;

            var found = Contents(tree);
            Assert.True(!File.Exists(temp["report.json"]) || found.SequenceEqual(before) || found.SequenceEqual(after), string.Join('\n', found));
            Assert.All(parts, part => Assert.True(Publication.IsReady(tree, part)));
            Publish(tree, "new", parts);
            Assert.Equal(after, Contents(tree));
        }

        Assert.InRange(changes, 15, 60);
    }

    [Fact]
    public void A_result_whose_staged_files_were_removed_does_not_replace_the_earlier_one()
    {
        using var temp = new TempFolder();
        var tree = new LocalTree(temp.Root);
        Publish(tree, "old", [Stage(tree, "a", "old")]);
        var part = Stage(tree, "a", "new");
        Directory.Delete(temp[StagedTree.Stages], recursive: true);

        Assert.Throws<IOException>(() => Publish(tree, "new", [part]));

        Assert.Equal(["report.json: old", "transects/a/layers.csv: old"], Contents(tree));
    }

    [Fact]
    public void A_manifest_of_a_newer_format_is_refused_by_name()
    {
        using var temp = new TempFolder();
        var tree = new LocalTree(temp.Root);
        new ResultFolder(tree).WriteText(".icepipe/manifest/next.json", """{"format_version": 2}""");

        Assert.Contains("next.json has format version 2", Assert.Throws<UnusableInputException>(() => new Losses(tree, () => new FrameSet([]))).Message);
    }

    [Theory]
    [InlineData("renamed", "same", null, null, false, true)]
    [InlineData("20120330_04_001", "other", "2012_greenland_p3", "snow", false, true)]
    [InlineData("20120330_04_001", "other", null, null, false, true)]
    [InlineData("20120330_04_001", "other", "2012_Alaska_TO", "snow", false, false)]
    [InlineData("20120330_04_001", "other", "2012_Greenland_P3", "rds", false, false)]
    [InlineData("20120330_04_001", "other", "2012_Greenland_P3", "snow", true, false)]
    [InlineData("20120330_04_002", "other", "2012_Greenland_P3", "snow", false, false)]
    public void A_frame_is_made_again_from_the_same_bytes_or_another_data_file_of_the_same_recording(
        string id, string digest, string? season, string? radar, bool picture, bool covered) =>
        Assert.Equal(covered, new FrameSet([new(id, digest, new(season, radar, picture))]).Covers(new("20120330_04_001", "same", Snow)));

    [Fact]
    public void Two_pictures_with_one_name_are_two_frames() =>
        Assert.False(new FrameSet([new("figure1", "one", Snow)]).Covers(new("figure1", "another", Snow)));

    private static ResultPart Stage(IFileTree tree, string transect, string text)
    {
        var stage = $"{transect}-{text}";
        var files = new ResultFolder(new StagedTree(tree, stage)).WriteTransect(transect, [("layers.csv", stream => stream.Write(Encoding.UTF8.GetBytes(text)))]);
        return new ResultPart(transect, stage, [new(transect, transect, Snow)], files);
    }

    private static void Publish(IFileTree tree, string report, ResultPart[] parts)
    {
        var staged = new ResultFolder(new StagedTree(tree, report));
        staged.WriteText("report.json", report);
        new Publication(tree, parts).Publish(new ResultPart("report", report, [], [staged.Measure("report.json")]), () => { }, default);
    }

    private static List<string> Contents(LocalTree tree) => [.. tree.AllFiles().Select(path => $"{path}: {File.ReadAllText(tree.Locate(path))}")];

    /// <summary>Stops after so many changes, as a killed process would.</summary>
    private sealed class StoppingTree(LocalTree tree, int changes) : IFileTree
    {
        public string Locate(string path) => tree.Locate(path);

        public IReadOnlyList<TreeEntry> List(string folder) => tree.List(folder);

        public FileFacts? Describe(string path) => tree.Describe(path);

        public Stream OpenRead(string path) => tree.OpenRead(path);

        public void Write(string path, Action<Stream> write) => Changing().Write(path, write);

        public void Delete(string path) => Changing().Delete(path);

        public void Move(string path, string newPath) => Changing().Move(path, newPath);

        private LocalTree Changing() => changes-- > 0 ? tree : throw new OperationCanceledException();
    }
}
