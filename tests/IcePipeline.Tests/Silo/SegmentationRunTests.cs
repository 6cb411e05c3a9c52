using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Pictures;
using IcePipeline.Simulation;
using IcePipeline.Storage;

namespace IcePipeline.Tests.Silo;

public sealed class SegmentationRunTests
{
    [Fact]
    public async Task The_shipped_segmenters_layers_are_scored_joined_and_dated()
    {
        using var bench = new Bench();
        var settings = SimulationSettings.Demo with { Frames = 3, TotalTraces = int.MaxValue };
        SimulatedCampaign.Write(bench["sim"], settings, null, default);

        var report = Bench.Report(await Icepipe.RunAsync(
            "run", bench["sim/frames"], "--labels", bench["sim/labels"], "--model", "segmentation", "--out", bench.Output, "--store", bench.Store, "--json"));

        Assert.Equal(("segmentation", true), (report.Task, report.Scores!.Simulated));
        Assert.InRange(report.Scores.Ods, 0.85, 1);
        Assert.InRange(report.Scores.Measures!["thickness_mae_px"], 0, 3.5);
        Assert.InRange(Assert.Single(report.Transects).Accumulation!.DatedYears, 5, 30);
        Assert.Contains("thickness mae px", File.ReadAllText(bench["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Training_on_past_seasons_gives_a_table_of_the_later_ones()
    {
        using var bench = new LabelledBench();
        bench.Put("20130410_01", 7, labelBins: 240);
        bench.Put("20150410_01", 8, labelBins: 240);
        const string flags = "--task segmentation --width 0.03 --denoiser 0.03 --epochs 1 --steps-per-epoch 2 --augment none --schedule one-cycle --test-from";

        var outcome = await Icepipe.RunAsync(bench.Command("train", $"{flags} 2013"));
        var refused = await Icepipe.RunAsync(bench.Command("train", $"{flags} 2020"));

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        using var answer = JsonDocument.Parse(outcome.Output);
        var scores = answer.RootElement.GetProperty("test_scores").Deserialize<Scores>(Json.Options)!;
        Assert.Equal([("2013", 1), ("2015", 1)], scores.BySeason.Select(season => (season.Name, season.Frames)));
        Assert.All(scores.BySeason, season => Assert.Contains("thickness_mae_px", season.Measures!));
        Assert.Equal(2, answer.RootElement.GetProperty("card").GetProperty("format_version").GetInt32());
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("2012, 2013", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Another_tools_class_map_is_evaluated_against_filled_labels()
    {
        using var folder = new TempFolder();
        static byte[] Classes(params int[] tops) => GreyPng.Write(64, 400, [.. Enumerable.Range(0, 64 * 400).Select(at => (byte)tops.Count(top => top <= at / 64))]);
        AtomicFile.Write(folder["labels/a.png"], Classes(10, 30, 60));
        AtomicFile.Write(folder["maps/a.png"], Classes(10, 32, 60));

        var outcome = await Icepipe.RunAsync("evaluate", "--task", "segmentation", "--predictions", folder["maps"], "--labels", folder["labels"], "--json");

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        Assert.Equal(2, JsonSerializer.Deserialize<Scores>(outcome.Output, Json.Options)!.Measures!["thickness_mae_px"], 1e-9);
    }

    [Theory]
    [InlineData("--task nothing", "There is no task 'nothing'")]
    [InlineData("--architecture u-net", "--task layers takes --architecture ms-cnn")]
    [InlineData("--task segmentation --wavelet haar", "are for edge networks")]
    [InlineData("--task segmentation --from default", "is for --task layers")]
    [InlineData("--filter lee", "takes no --filter")]
    public async Task Flags_of_another_task_are_refused(string flags, string cause)
    {
        using var folder = new TempFolder();

        var outcome = await Icepipe.RunAsync(["train", "--simulated", "1", "--store", folder["store"], .. flags.Split(' ')]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }
}
