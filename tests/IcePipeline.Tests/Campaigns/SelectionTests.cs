using System.Globalization;
using System.Text;
using IcePipeline.Campaigns.Selection;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Tests.Campaigns;

/// <summary>The frames fly north from 72° N along 40° W, and each covers 0.0104° of latitude.</summary>
public sealed class SelectionTests : IDisposable
{
    private const string ThirdFrameBox = "-41,72.022,-39,72.03";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public async Task A_box_keeps_the_distances_of_the_whole_segment_and_does_not_erase_a_wider_result()
    {
        bench.WithFrames(2, under: "first");
        bench.Put("second/Data_20120330_04_003.mat", FrameWriter.Write(Bench.Frame(3), "mat5"));
        string[] both = ["run", bench["in/first"], .. bench.Run("in/second")[1..]];

        var whole = Bench.Report(await Icepipe.RunAsync(both));
        var part = Bench.Report(await Icepipe.RunAsync(bench.Run(output: "part", more: ["--bbox", ThirdFrameBox])));
        var narrowed = await Icepipe.RunAsync([.. both, "--bbox", ThirdFrameBox]);

        Assert.Equal((3, 1), (whole.Frames.Submitted, whole.Transects.Count));
        Assert.Equal(new FrameCounts(1, 0, 1, 0), part.Frames);
        Assert.Equal(Distances(bench.Output)[^80..], Distances(bench["part"]));
        Assert.Equal(160 * 0.0145, Distances(bench["part"])[0], 0.005);
        Assert.Equal(2, narrowed.ExitCode);
        Assert.Contains("2 frames that this run would not make again", narrowed.Error);
    }

    [Theory]
    [InlineData(4, "--start-date", "2012-03-30", "--end-date", "2013-04-02")]
    [InlineData(3, "--end-date", "2012-03-30")]
    [InlineData(1, "--start-date", "2012-03-31")]
    [InlineData(1, "--season", "2013")]
    [InlineData(3, "--season", "2012_greenland_p3")]
    [InlineData(1, "--segment", "201304*")]
    [InlineData(2, "--exclude", "20120330_04_002,2013_Greenland_P3")]
    [InlineData(1, "--bbox", "319,72.022,321,72.03")]
    [InlineData(1, "--bbox", "170,72.022,-39,72.03")]
    public async Task Frames_are_chosen_by_day_season_name_and_place(int chosen, params string[] flags)
    {
        bench.WithFrames(3, season: "2012_Greenland_P3").Put("Data_20130402_01_001.mat", FrameWriter.Write(Bench.Frame(7, season: "2013_Greenland_P3"), "mat5"));

        var outcome = await Icepipe.RunAsync(bench.Run(more: ["--dry-run", .. flags]));

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Equal(chosen, outcome.Json.GetProperty("frames").GetProperty("submitted").GetInt32());
    }

    [Theory]
    [InlineData("leaves out every frame", "--bbox", "10,10,11,11")]
    [InlineData("west,south,east,north", "--bbox", "-41,73,-39,72")]
    [InlineData("YYYY-MM-DD", "--start-date", "03/04/2012")]
    [InlineData("is after", "--start-date", "2013-01-01", "--end-date", "2012-01-01")]
    [InlineData("'--bbx'", "--bbx", "1,2,3,4")]
    public async Task A_selection_that_cannot_be_meant_is_refused(string cause, params string[] flags)
    {
        var outcome = await Icepipe.RunAsync(bench.WithFrames(1).Run(more: ["--dry-run", .. flags]));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void A_region_is_touched_between_the_points_of_a_track_but_not_inside_its_hole()
    {
        const string ring = """{"type":"Polygon","coordinates":[[[0,0],[9,0],[9,9],[0,9],[0,0]],[[3,3],[6,3],[6,6],[3,6],[3,3]]]}""";
        var region = Read($$"""{"type":"FeatureCollection","crs":{"type":"name"},"features":[{"type":"Feature","properties":null,"geometry":{{ring}}}]}""");

        Assert.True(region.Touches([[-1, 1], [10, 1]]));
        Assert.False(region.Touches([[4, 4], [5, 5]]));
        Assert.False(Read(ring).Touches([[-1, -1], [10, -1]]));
    }

    [Theory]
    [InlineData("""{"type":"Point","coordinates":[1,2]}""", "no polygon")]
    [InlineData("""{"type":"Polygon","coordinates":[[[0,0],[9e5,0],[9e5,-2e6],[0,0]]]}""", "EPSG:4326")]
    [InlineData("west,south", "damaged")]
    public void A_file_that_is_no_region_is_named_with_the_cause(string text, string cause) =>
        Assert.Matches($"region.geojson.*{cause}", Assert.Throws<UnusableInputException>(() => Read(text)).Message);

    [Fact]
    public void The_index_reads_a_segment_again_only_when_a_file_changes()
    {
        var input = new CountingTree(new LocalTree(bench.WithFrames(2).Input));
        string[][] frames = [.. input.List("").Select(file => (string[])[file.Name])];
        int Reads()
        {
            Assert.Equal(2, new FrameIndex(new FolderStore(bench.Store), input).Places(frames, default).Count);
            return input.Reads;
        }

        Assert.Equal((2, 2), (Reads(), Reads()));
        input.Stamp = "changed";
        Assert.Equal(4, Reads());
    }

    private static double[] Distances(string result)
    {
        var rows = File.ReadAllLines(Directory.GetFiles(result, "layers.csv", SearchOption.AllDirectories).Single()).Select(line => line.Split(',')).ToList();
        var (layer, distance) = (Array.IndexOf(rows[0], "layer"), Array.IndexOf(rows[0], "distance_km"));
        return [.. rows.Where(row => row[layer] == "0").Select(row => double.Parse(row[distance], CultureInfo.InvariantCulture))];
    }

    private Region Read(string geoJson)
    {
        bench.Put("region.geojson", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(geoJson)]);
        return Region.Read(bench["in/region.geojson"]).Region;
    }

    private sealed class CountingTree(IFileTree tree) : IFileTree
    {
        public int Reads { get; private set; }

        public string Stamp { get; set; } = "first";

        public string Locate(string path) => tree.Locate(path);

        public IReadOnlyList<TreeEntry> List(string folder) => tree.List(folder);

        public FileFacts? Describe(string path) => tree.Describe(path)! with { Stamp = Stamp };

        public Stream OpenRead(string path)
        {
            Reads++;
            return tree.OpenRead(path);
        }

        public void Write(string path, Action<Stream> write) => throw new NotSupportedException();

        public void Delete(string path) => throw new NotSupportedException();
    }
}
