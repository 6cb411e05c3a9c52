using System.Globalization;
using System.Text;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Tests.Campaigns.Plans;

/// <summary>Whole runs on folders as people keep them and flights as they are flown.</summary>
public sealed class MessyFolderTests : IDisposable
{
    private readonly Bench bench = new();

    [Fact]
    public async Task Odd_names_copies_and_clutter_give_the_tables_of_the_clean_folder()
    {
        const string messy = "../Grønland 雪 (copy) #1 100%";
        bench.WithFrames(4);
        (string Name, byte[] Bytes)[] files =
        [
            ("DATA_20120330_04_001.MAT", Written(1)),
            ("Data_20120330_04_002.txt", Written(2)),
            ("día 2/Data_20120330_04_003", Written(3)),
            ("Data_20120330_04_004.png", Written(4)),
            ("Data_20120330_04_001 - Copy.mat", Written(1)),
            ("IRSNO1B_20120330_04_001.nc", Written(1, "netcdf")),
            ("20120330_04_001_1echo.png", Written(1, "png")),
            ("layer_20120330_04_001.mat", Labels()),
            ("picks/Data_20120330_04_005.mat", Labels()),
            ("Thumbs.db", [0xd0, 0xcf, 0x11, 0xe0]),
            ("._Data_20120330_04_002.mat", [0, 5, 0x16, 7]),
            ("flight log", Encoding.Unicode.GetBytes("\uFEFFFlown in fog.\r\n")),
            ("track.shp", [0, 0, 0x27, 0x0a]),
        ];
        Array.ForEach(files, file => bench.Put($"{messy}/{file.Name}", file.Bytes));

        await RunAsync();
        var report = Bench.Report(await Icepipe.RunAsync(bench.Run($"in/{messy}", "résultats 2", "store 2")));

        Assert.Equal((new FrameCounts(4, 4, 0, 0), files.Length - 4), (report.Frames, report.Skipped.Count));
        Assert.Equal(Bench.Tables(bench.Output), Bench.Tables(bench["résultats 2"]));

        static byte[] Labels() => LabelWriter.Write(new LayerLabels(2, 10, [[3, 4]]), "mat5");
    }

    [Fact]
    public async Task A_good_copy_stands_in_for_a_broken_one()
    {
        bench.Put("Data_20120330_04_001.mat", Written(1)[..5000]);
        bench.Put("IRSNO1B_20120330_04_001.nc", Written(1, "netcdf"));

        var report = await RunAsync();

        Assert.Equal("Data_20120330_04_001.mat", Assert.Single(report.Quarantined).File);
        Assert.Equal((80, 3), (Assert.Single(report.Transects).Traces, report.Transects[0].Layers));
    }

    [Fact]
    public async Task A_picture_named_like_a_data_file_is_not_joined_to_data()
    {
        bench.WithFrames(1).Put("Data_20120330_04_002.mat", Written(2, "png"));

        Assert.Equal([false, true], (await RunAsync()).Transects.Select(transect => transect.LengthKm is null).Order());
    }

    [Theory]
    [InlineData("2012_Greenland_P3", "2012_Antarctica_DC8", false)]
    [InlineData("disk a", "disk b", true)]
    public async Task One_segment_name_in_two_seasons_gives_two_transects(string first, string second, bool namedInside)
    {
        bench.WithFrames(2, first, season: namedInside ? "2012_Greenland_P3" : null).WithFrames(1, second, traces: 60, season: namedInside ? "2012_Antarctica_DC8" : null);

        Assert.Equal([("2012_Antarctica_DC8", 60), ("2012_Greenland_P3", 160)], (await RunAsync()).Transects.Select(transect => (transect.Season, transect.Traces)).Order());
    }

    [Theory]
    [InlineData("a turn back")]
    [InlineData("a gap")]
    [InlineData("time backwards")]
    [InlineData("NaN")]
    [InlineData("fill values")]
    public async Task Whatever_the_navigation_does_every_trace_has_its_layers_and_the_distance_never_falls(string mishap)
    {
        for (var number = 1; number <= 3; number++)
        {
            var frame = Bench.Frame(number);
            var (time, north, east, up, _) = frame.Navigation!;
            for (var (trace, flown) = (0, 80 * (number - 1)); trace < 80; trace++, flown++)
            {
                (time[trace], north[trace], east[trace], up[trace]) = (mishap, flown) switch
                {
                    ("a turn back", > 120) => (time[trace], 72 + 0.00013 * (240 - flown), -40, 3500),
                    ("a gap", > 120) => (time[trace] + 20, north[trace] + 0.026, -40, 3500),
                    ("time backwards", _) => (1.333e9 - 0.1 * flown, north[trace], -40, 3500),
                    ("NaN", >= 70 and < 170) => (double.NaN, double.NaN, double.NaN, double.NaN),
                    ("fill values", >= 70 and < 120) => (-9999, -9999, -9999, -9999),
                    ("fill values", >= 120 and < 170) => (9.97e36, 9.97e36, 9.97e36, 9.97e36),
                    _ => (time[trace], north[trace], -40, 3500),
                };
            }

            bench.Put($"Data_20120330_04_00{number}.mat", FrameWriter.Write(frame, "mat5"));
        }

        var transect = Assert.Single((await RunAsync()).Transects);

        // A degree of latitude is 111.6 km here.
        Assert.Equal(111.6 * (239 * 0.00013 + (mishap == "a gap" ? 0.026 : 0)), transect.LengthKm!.Value, 0.05);
        var rows = Rows(transect);
        var distances = rows.Where(row => row[8].Length > 0).Select(row => Number(row[8])).ToList();
        Assert.Equal(distances.Order(), distances);
        Assert.All([40, 85, 130, 175], bin => Assert.InRange(rows.Count(row => Math.Abs(Number(row[3]) - bin) < 1.5), 230, 240));
        Assert.DoesNotContain(rows, row => row[7] is not ("" or "-40.0000000") || (row[9].Length > 0 && Number(row[9]) < 1e9));
    }

    [Theory]
    [InlineData("mat5")]
    [InlineData("mat73")]
    [InlineData("netcdf")]
    public async Task A_single_trace_is_a_frame_and_a_frame_of_NaN_is_set_aside(string format)
    {
        var blank = Bench.Frame(2);
        Array.Fill(blank.Samples.Values, float.NaN);
        bench.WithFrames(1, format: format, traces: 1).Put("Data_20120330_04_002.mat", FrameWriter.Write(blank, format));

        var report = await RunAsync();

        Assert.Contains("NaN", Assert.Single(report.Quarantined).Cause);
        Assert.Equal(1, Assert.Single(report.Transects).Traces);
        Assert.Equal(40, Number(Rows(report.Transects[0])[0][3]), 1.0);
    }

    [Fact]
    public async Task A_name_like_a_formula_stays_text_in_the_table()
    {
        bench.Put("=1+1.mat", Written(1));

        Assert.Equal(["'=1+1"], Rows(Assert.Single((await RunAsync()).Transects)).Select(row => row[0]).Distinct());
    }

    [LinuxFact]
    public async Task A_line_break_in_a_name_forges_no_line_on_the_terminal()
    {
        const string forged = "a\nFORGED\u001b[2J\r\u2028";
        bench.Put($"{forged}.mat", [1, 2, 3]);
        bench.Put($"notes/{forged}.txt", [1]);

        // A quarantined file, a folder with no frames, an unusable file and an absent one.
        foreach (var input in new[] { "in", "in/notes", $"in/{forged}.mat", $"in/{forged}" })
        {
            var run = await Icepipe.RunAsync([.. bench.Run(input, more: "--dry-run").Where(word => word != "--json")]);
            Assert.Contains("a?FORGED?[2J??", run.Output + run.Error);
            Assert.DoesNotContain("\nFORGED", run.Output + run.Error);
        }
    }

    public void Dispose() => bench.Dispose();

    private static byte[] Written(int number, string format = "mat5") => FrameWriter.Write(Bench.Frame(number), format);

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private async Task<CampaignReport> RunAsync()
    {
        var run = await Icepipe.RunAsync(bench.Run());
        Assert.True(run.ExitCode is 0 or 3, run.Error);
        return Bench.Report(run);
    }

    private List<string[]> Rows(TransectSummary transect) => [.. File.ReadLines(bench[$"out/transects/{transect.Id}/layers.csv"]).Skip(1).Select(line => line.Split(','))];
}
