using System.Globalization;
using IcePipeline.Formats.Pictures;
using IcePipeline.Models;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Models;

/// <summary>The default model through the whole program, on files that it was not trained on.</summary>
public sealed class ShippedModelTests
{
    [Fact]
    public void It_is_small_and_says_that_it_has_seen_no_real_label()
    {
        var model = ShippedModels.Find("default")!;

        Assert.InRange(model.Bytes.Length, 0, 8_000_000);
        Assert.Equal((Architecture.SkipWaveNet, true), (model.Card.Network!.Architecture, model.Card.TrainedOnSimulatedOnly));
    }

    [SharedFact]
    public async Task Four_spellings_of_another_simulators_segment_give_its_true_layers()
    {
        const double binSeconds = 0.15679e-9;
        static int Place(Dictionary<string, string> row) => (int.Parse(row["frame"][^3..], CultureInfo.InvariantCulture) - 1) * 288 + (int)Number(row, "trace");
        static ILookup<int, double> Times(IEnumerable<Dictionary<string, string>> rows) => rows.DistinctBy(row => (Place(row), row["layer"])).ToLookup(Place, row => Number(row, "twtt_s"));
        static double ShareNear(ILookup<int, double> these, ILookup<int, double> those, double bins) =>
            these.SelectMany(trace => trace.Select(time => those[trace.Key].Any(other => Math.Abs(other - time) <= bins * binSeconds) ? 1 : 0)).Average();

        var truth = Times(Table(Repository.Shared("frames", "truth.csv")));
        ILookup<int, double>? first = null;
        foreach (var spelling in new[] { "mat5", "mat73", "mat5-compressed", "netcdf" })
        {
            var rows = await TraceAsync(Repository.Shared("frames", spelling));
            var picks = Times(rows);
            first ??= picks;

            Assert.Equal(Enumerable.Repeat(876, 17), rows.CountBy(row => row["layer"]).Select(layer => layer.Value));
            Assert.InRange(ShareNear(truth, picks, 3), 0.98, 1);
            Assert.InRange(ShareNear(picks, truth, 3), 0.98, 1);
            Assert.InRange(ShareNear(picks, first, 1), 0.98, 1);
        }
    }

    [SharedTheory]
    [InlineData("greenland-20110329_02_049.png", 0, 0)]
    [InlineData("greenland-20110329_02_049-plot.png", 77, 34)]
    public async Task A_real_echogram_gives_its_deep_reflectors_and_banding_and_nothing_in_the_noise(string file, int left, int top)
    {
        int[] columns = [10, 100, 185, 280, 360];
        var layers = (await TraceAsync(Repository.Shared("pictures", file))).GroupBy(row => row["layer"])
            .Select(layer => layer.ToDictionary(row => (int)Number(row, "trace") - left, row => Number(row, "bin") - top)).ToList();

        foreach (var rows in new[] { new[] { 165, 153, 156, 164, 158 }, [276, 261, 268, 279, 266] })
        {
            Assert.Contains(layers, layer => layer.Count >= 0.9 * 369 && columns.Zip(rows).All(known => Math.Abs(layer.GetValueOrDefault(known.First, known.Second) - known.Second) <= 4));
        }

        Assert.InRange(layers.Count(layer => layer.Count > 369 / 2 && layer.Values.Max() < 130), 10, 40);
        Assert.InRange(layers.Max(layer => layer.Values.Max()), 0, 470);
    }

    [Fact]
    public async Task A_faint_crust_within_a_year_is_left_out_and_an_equally_faint_summer_is_not()
    {
        using var bench = new Bench();
        (int Depth, double Db)[] echoes = [(0, 25), (40, 9), (80, 9), (100, -0.5), (120, 9), (160, 9), (200, -0.5), (240, 9), (280, 9), (320, 9)];
        var echogram = DrawnEchogram.Draw(256, 500, seed: 1, [.. echoes.Select(echo => ((Func<int, double>)(trace => DrawnEchogram.SurfaceBin(trace) + echo.Depth), echo.Db))]);
        bench.Put("frame.mat", FrameWriter.Write(echogram, "mat5"));

        var depths = (await TraceAsync(bench.Input)).GroupBy(row => row["layer"], (_, rows) => (int)Math.Round(rows.Average(row => Number(row, "twtt_below_surface_s")) / 0.21e-9));

        Assert.Equal([0, 40, 80, 120, 160, 200, 240, 280, 320], depths.Order());
    }

    [Fact]
    public async Task Noise_gives_no_layers()
    {
        using var bench = new Bench();
        await Icepipe.RunAsync("simulate", "--out", bench["in"], "--frames", "6", "--segment-frames", "1", "--zone", "none", "--bins", "500");
        var uniform = new byte[256 * 500];
        new Random(1).NextBytes(uniform);
        bench.Put("frames/uniform.png", GreyPng.Write(256, 500, uniform));
        bench.Put("frames/speckle.png", FrameWriter.Write(DrawnEchogram.Draw(256, 500, seed: 1), "png"));

        Assert.Empty(await TraceAsync(bench["in/frames"]));
    }

    private static double Number(Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);

    private static IEnumerable<Dictionary<string, string>> Table(string path)
    {
        var lines = File.ReadAllLines(path);
        return lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary());
    }

    private static async Task<List<Dictionary<string, string>>> TraceAsync(string input)
    {
        using var bench = new Bench();
        var run = await Icepipe.RunAsync("run", input, "--out", bench.Output, "--store", bench.Store);
        Assert.True(run.ExitCode == 0, run.Error);
        return [.. Directory.GetFiles(bench.Output, "layers.csv", SearchOption.AllDirectories).SelectMany(Table)];
    }
}
