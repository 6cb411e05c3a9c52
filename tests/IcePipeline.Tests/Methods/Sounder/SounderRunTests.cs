using System.Globalization;
using IcePipeline.Contracts;
using IcePipeline.Formats.Matlab;
using IcePipeline.Pipeline.Read;
using IcePipeline.Tests.Campaigns.Handover;

namespace IcePipeline.Tests.Methods.Sounder;

public sealed class SounderRunTests
{
    // Half the speed of light, in air and in ice of permittivity 3.15.
    private const double AirMetresPerSecond = 149.896229e6, IceMetresPerSecond = 84.457e6;

    [Fact]
    public async Task Frames_of_any_format_give_one_bed_in_metres_and_its_gap_stays_a_gap()
    {
        using var bench = new Bench();
        bench.Put(FrameWriter.FileName(Bench.Segment, 1, "mat73"), FrameWriter.Write(DrawnIce.Frame(1), "mat73"));
        bench.Put($"IRMCR1B_{Bench.Segment}_002.nc", FrameWriter.Write(DrawnIce.Frame(2), "netcdf"));

        var transect = Assert.Single((await Run(bench, "in", "boundaries", "--export", "all")).Transects);

        var rows = Table(bench, transect, "thickness.csv");
        double Metres(Dictionary<string, double> row) => (DrawnIce.BedBin((int)row["trace"]) - DrawnIce.SurfaceBin) * DrawnIce.IntervalSeconds * IceMetresPerSecond;
        var clear = rows.FindAll(row => !DrawnIce.InGap((int)row["trace"]));
        Assert.Equal((1, 2 * DrawnIce.Traces), (transect.Layers, rows.Count));
        Assert.InRange(clear.Count(row => Math.Abs(row["thickness_m"] - Metres(row)) < 10), 0.97 * clear.Count, clear.Count);
        Assert.All(rows.Where(row => row["trace"] is > 515 and < 605), row => Assert.True(double.IsNaN(row["thickness_m"])));
        Assert.All(rows, row => Assert.Equal(DrawnIce.AircraftMetres - DrawnIce.SurfaceSeconds * AirMetresPerSecond, row["surface_elevation_m"], 5.0));
        Assert.Equal(clear.Average(Metres), transect.Ice!.ThicknessM!.Mean, 10.0);
        Assert.Contains("m of ice", File.ReadAllText(Path.Combine(bench.Output, "report.html")));
        Assert.DoesNotMatch("(?i)snow layers|accumulation", File.ReadAllText(Path.Combine(bench.Output, "report.html")).Split("<details>")[0]);
        HandoverTests.AssertExplainsItself(bench.Output);

        var picker = MatFile.Read(File.ReadAllBytes(Directory.GetFiles(bench.Output, "Data_*_001.mat", SearchOption.AllDirectories).Single()), new MatSelection(["id", "twtt"], []));
        Assert.Equal([1, 2], picker.Numbers("id")!);
        Assert.Equal(rows[100]["bed_twtt_s"], ((MatNumbers)picker["twtt"]!)[1, 100], 1e-11);
    }

    [Fact]
    public async Task A_runs_class_maps_score_in_evaluate_as_they_did_in_the_run_and_its_extents_fill_each_trace()
    {
        using var bench = new Bench();
        await Icepipe.RunAsync("simulate", "--task", "subsurface", "--out", bench["sim"], "--frames", "2", "--traces", "240", "--bins", "220");

        var report = await Run(bench, "sim/frames", "subsurface", "--labels", bench["sim/labels"]);
        var evaluated = await Icepipe.RunAsync("evaluate", "--task", "subsurface", "--predictions", Path.Combine(bench.Output, "transects"), "--labels", bench["sim/labels"], "--json");

        var accuracy = report.Scores!.Measures!["overall_accuracy"];
        Assert.True(report.Scores.Simulated);
        Assert.InRange(accuracy, 0.95, 1);
        Assert.Equal(accuracy, evaluated.Json.GetProperty("measures").GetProperty("overall_accuracy").GetDouble(), 1e-9);
        HandoverTests.AssertExplainsItself(bench.Output);
        var extents = Table(bench, report.Transects[0], "classes.csv");
        Assert.Equal(220.0 * report.Transects[0].Traces, extents.Sum(row => row["bins"]));
        Assert.Equal(extents.Where(row => row["class"] == 2).Sum(row => row["bins"]) / extents.Sum(row => row["bins"]), report.Transects[0].Ice!.ClassShares!["bedrock"], 1e-4);
    }

    private static async Task<CampaignReport> Run(Bench bench, string input, string model, params string[] flags)
    {
        var outcome = await Icepipe.RunAsync([.. bench.Run(input, more: flags).Select(word => word == "classical" ? model : word)]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return Bench.Report(outcome);
    }

    private static List<Dictionary<string, double>> Table(Bench bench, TransectSummary transect, string file)
    {
        static double Number(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
        var lines = File.ReadAllLines(Path.Combine(bench.Output, "transects", transect.Id, file));
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',').Select(Number)).ToDictionary())];
    }
}
