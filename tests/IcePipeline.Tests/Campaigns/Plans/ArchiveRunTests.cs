using System.Globalization;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Campaigns.Plans;

/// <summary>Whole runs on the archives' layouts, as they are downloaded.</summary>
public sealed class ArchiveRunTests : IDisposable
{
    private const string Season = "2012_Greenland_P3", Segment = Bench.Segment;

    private readonly Bench bench = new();

    [Fact]
    public async Task A_season_gives_one_transect_with_one_id_whichever_folder_is_the_input()
    {
        const string product = $"snow/{Season}/CSARP_qlook";
        bench.WithFrames(2, $"{product}/{Segment}").WithFrames(2, $"snow/{Season}/CSARP_deconv/{Segment}", traces: 60).WithFrames(2, "nsidc", "netcdf");
        string[] unread = [$"{product}/{Segment}/Data_img_01_{Segment}_001.mat", $"snow/{Season}/images/{Segment}/{Segment}_001_1echo.jpg", $"nsidc/IRSNO1B_{Segment}_001_supplement.nc"];
        Array.ForEach(unread, path => bench.Put(path, [1]));

        var report = await Icepipe.RunAsync(bench.Run(more: "--dry-run"));
        var whole = await RunAsync(bench.Run(more: ["--export", "opr"]));

        // The first release put the folders' names in a segment's id, and its results must still compare.
        var stored = File.ReadAllText(bench["out/report.json"]);
        Assert.Contains($"\"segment\": \"{Segment}\"", stored);
        File.WriteAllText(bench["out/report.json"], stored.Replace($"\"segment\": \"{Segment}", $"\"segment\": \"{Segment}-{Season}-snow_CSARP_qlook", StringComparison.Ordinal));
        var one = await RunAsync(bench.Run($"in/{product}/{Segment}/Data_{Segment}_001.mat", "one", more: ["--compare-with", bench.Output]));
        var deconvolved = await RunAsync(bench.Run(output: "deconv", more: ["--product", "deconv"]));

        Assert.Equal([160, 80, 120], new[] { whole, one, deconvolved }.Select(report => Assert.Single(report.Transects).Traces));
        Assert.All([whole, one, deconvolved], report => Assert.Equal(($"{Segment}_t01", Season), (report.Transects[0].Id, report.Transects[0].Season)));
        Assert.Equal((2, 7), (whole.Frames.Submitted, whole.Skipped.Count));
        Assert.Equal((2, 7), (report.Json.GetProperty("frames").GetProperty("submitted").GetInt32(), report.Json.GetProperty("skipped").GetArrayLength()));
        Assert.Equal(new Turnover(1, 0, 1), one.Comparison!.Frames);
        Assert.True(File.Exists(bench[$"out/layer-files/CSARP_layer/{Segment}/Data_{Segment}_001.mat"]));
    }

    [Fact]
    public async Task Two_radars_that_only_the_contents_name_are_two_transects_and_the_terminal_says_why_one_has_no_years()
    {
        var other = Bench.Frame(1) with { Recording = new Recording(Radar: "accum2") };
        bench.WithFrames(1, "CSARP_qlook").Put($"CSARP_standard/Data_{Segment}_001.mat", FrameWriter.Write(other, "mat5"));

        var run = await Icepipe.RunAsync([.. bench.Run(more: ["--export", "opr"]).Where(word => word != "--json")]);

        Assert.Equal([$"{Segment}--accum_t01", $"{Segment}--snow_t01"], Bench.Tables(bench.Output).Keys.Order());
        Assert.Contains($"Warning: {Segment}--accum_t01: No years are given: the radar is accum2", run.Output);
        Assert.True(Directory.Exists(bench[$"out/layer-files/accum/CSARP_layer/{Segment}"]));
    }

    [Fact]
    public async Task A_product_that_no_segment_has_is_refused_with_those_that_there_are()
    {
        var run = await Icepipe.RunAsync(bench.WithFrames(1, "CSARP_qlook").Run(more: ["--product", "deconf", "--dry-run"]));

        Assert.Equal(2, run.ExitCode);
        Assert.Contains($"--product deconf is not among the products of {Segment}, which are qlook", run.Error);
    }

    [Fact]
    public void The_season_and_the_radar_are_read_where_NSIDC_keeps_them() =>
        Assert.Equal(new Recording(Season, Radar: "snow2"), FormatFixture.Frame("frame-nsidc.nc").Recording);

    [SharedTheory]
    [InlineData("nsidc-download", 3.95)]
    [InlineData("season-folder", 2.67)]
    public async Task A_download_runs_with_no_flags(string folder, double km)
    {
        var report = await RunPlainlyAsync(Repository.Shared("..", "cases", folder));

        Assert.Equal(("20120401_99_t01", Season), (report.Transects[0].Id, report.Transects[0].Season));
        Assert.Equal(km, report.Transects[0].LengthKm!.Value, 0.01);
        Assert.Null(report.Crossovers);
    }

    [SharedTheory]
    [InlineData("greenland-20110329_02_049.png", 0, 0)]
    [InlineData("greenland-20110329_02_049-plot.png", 77, 34)]
    public async Task Both_deep_reflectors_of_the_real_echogram_are_followed_with_no_flags(string name, int left, int top)
    {
        var transect = (await RunPlainlyAsync(Repository.Shared("pictures", name))).Transects[0];
        var picks = File.ReadLines(bench[$"out/transects/{transect.Id}/layers.csv"]).Skip(1).Select(line => line.Split(','))
            .Select(row => (Column: Number(row[1]) - left, Layer: row[2], Row: Number(row[3]) - top)).ToList();

        int[] columns = [10, 100, 185, 280, 360];
        int[][] reflectors = [[165, 153, 156, 164, 158], [276, 261, 268, 279, 266]];
        Assert.All(reflectors, rows => Assert.Contains(picks.GroupBy(pick => pick.Layer), layer =>
            columns.Zip(rows).All(place => layer.Any(pick => pick.Column == place.First && Math.Abs(pick.Row - place.Second) <= 4))));
        Assert.Equal("2011", transect.Season);

        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
    }

    public void Dispose() => bench.Dispose();

    private static async Task<CampaignReport> RunAsync(params string[] words)
    {
        var run = await Icepipe.RunAsync(words);
        Assert.True(run.ExitCode == 0, run.Error);
        return Bench.Report(run);
    }

    private async Task<CampaignReport> RunPlainlyAsync(string input)
    {
        var report = await RunAsync("run", input, "--out", bench.Output, "--store", bench.Store, "--json");
        Assert.Equal("simd", report.Plan.GetProperty("engine").GetString());
        Assert.Single(report.Transects);
        return report;
    }
}
