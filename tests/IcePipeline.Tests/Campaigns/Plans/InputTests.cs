using IcePipeline.Campaigns.Plans;

namespace IcePipeline.Tests.Campaigns.Plans;

public sealed class InputTests
{
    [LinuxFact]
    public void Links_are_followed_once_and_loops_and_clutter_are_listed_as_skipped()
    {
        using var bench = new Bench();
        Array.ForEach(["b/1.mat", "b/Thumbs.db", ".git/2.mat", "../elsewhere/3.mat", "../unrelated.mat"], path => bench.Put(path, [1]));
        Directory.CreateSymbolicLink(bench["in"] + "/a", "b");
        Directory.CreateSymbolicLink(bench["in"] + "/b/loop", "..");
        Directory.CreateSymbolicLink(bench["in"] + "/far", "../elsewhere");
        Directory.CreateSymbolicLink(bench["in"] + "/up", "..");

        var found = new InputWalk(bench.Request, bench.Store).Files().ToLookup(file => file.SkipCause is null, file => file.Path);

        Assert.Equal(["b/1.mat", "far/3.mat"], found[true]);
        Assert.Equal([".git", "a", "b/Thumbs.db", "b/loop", "up"], found[false].Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("in/out", "out/stray.png")]
    [InlineData("in", "transects/t/echogram.png")]
    public void Results_and_stores_inside_the_input_are_not_frames(string output, string result)
    {
        using var bench = new Bench();
        Array.ForEach(["1.mat", result, "store/x", "old-store/.icepipe-store", "old-store/x", "old/transects/t/.icepipe-files", "old/transects/t/echogram.png"], path => bench.Put(path, [1]));

        var found = new InputWalk(bench.Request with { Output = bench[output] }, bench["in/store"]).Files();

        Assert.Equal(["1.mat"], found.Where(file => file.SkipCause is null).Select(file => file.Path));
    }

    [Theory]
    [InlineData("Data_20120330_04_001.mat", "other/Data_20120330_04_002.mat", true)]
    [InlineData("Data_20120330_04_001.mat", "IRSNO1B_20120330_04_001.nc", true)]
    [InlineData("Data_20120330_04_001.mat", "20120330_04_001_1echo.jpg", true)]
    [InlineData("20120330_04_0001_2km.mat", "20120330_04_0001_5km.mat", false)]
    [InlineData("CSARP_qlook/Data_20120330_04_001.mat", "CSARP_deconv/Data_20120330_04_001.mat", true)]
    [InlineData("a/picture.png", "b/Picture.png", false)]
    [InlineData("Data_20120330_04_001.mat", "20120330_04.png", false)]
    public void Names_say_which_files_share_a_segment_and_other_segments_get_other_ids(string first, string second, bool shared)
    {
        var segmenting = new Segmenting();

        Assert.Equal(shared, segmenting.IndexOf(first) == segmenting.IndexOf(second));
        Assert.Equal(shared ? 1 : 2, segmenting.Ids.Distinct(StringComparer.OrdinalIgnoreCase).Count());
    }

    [Fact]
    public void Frames_go_by_number_and_a_data_file_before_its_picture() => Assert.Equal(
        [["z/Data_20120330_04_999.mat", "data_20120330_04_999.png"], ["Data_20120330_04_1000.mat"]],
        Segmenting.Frames(["Data_20120330_04_1000.mat", "data_20120330_04_999.png", "z/Data_20120330_04_999.mat"]));
}
