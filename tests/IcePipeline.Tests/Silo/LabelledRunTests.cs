using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Tests.Silo;

public sealed class LabelledRunTests
{
    [Fact]
    public async Task Scores_count_what_was_labelled_and_name_the_frames_without_usable_labels()
    {
        using var bench = new Bench().WithFrames(7);

        // The frames hold layers at bins 40, 85, 130 and 175: one label is a bin off, and one has no echo.
        for (var number = 1; number <= 6; number++)
        {
            Label(bench, number, traces: number == 6 ? 79 : 80, 40, 85, 131, 175, 220);
        }

        var run = await Icepipe.RunAsync(bench.Run(more: ["--labels", bench["in/labels"]]));

        Assert.Equal((0, new FrameCounts(7, 7, 0, 0)), (run.ExitCode, Bench.Counts(run)));
        var scores = Bench.Report(run).Scores!;
        Assert.Equal((5, new LayerPairs(20, 5, 0), true, false), (scores.Frames, scores.Layers, scores.ThresholdTuned, scores.Simulated));
        Assert.Equal(2 * 0.8 / 1.8, scores.Ods, 0.005);
        Assert.Equal(0.25, scores.MaePx!.Value, 0.06);
        Assert.Equal(["Data_20120330_04_006.mat", "Data_20120330_04_007.mat"], scores.Unscored.Select(file => file.File));
        Assert.Contains("79 traces by 240 bins", scores.Unscored[0].Cause);
        Assert.Contains("no label file", scores.Unscored[1].Cause);
        Assert.Equal(scores.Threshold, Bench.Report(run).Plan.GetProperty("picking").GetProperty("threshold").GetDouble());
        Assert.Contains("tuned on these same frames", File.ReadAllText(bench["out/report.html"]));
        Assert.Equal(7, Directory.GetFiles(bench["out/scores"]).Length);

        // The layers are those of a plain run at that threshold, and its folder keeps no scores.
        var tuned = Bench.Tables(bench.Output);
        var plain = await Icepipe.RunAsync(bench.Run(more: ["--threshold", $"{scores.Threshold}"]));
        Assert.Equal(tuned, Bench.Tables(bench.Output));
        Assert.Null(Bench.Report(plain).Scores);
        Assert.False(Directory.Exists(bench["out/scores"]));
    }

    [Fact]
    public async Task The_scores_are_the_same_however_the_frames_are_sharded()
    {
        using var bench = new Bench();
        await Icepipe.RunAsync("simulate", "--out", bench["sim"], "--frames", "6", "--traces", "80", "--bins", "300");

        // Each frame in a season of its own is a segment, and so a shard, of its own.
        foreach (var (index, path) in Directory.GetFiles(bench["sim/frames"]).Order().Index())
        {
            bench.Put($"{2009 + index}_Greenland_P3/{Path.GetFileName(path)}", File.ReadAllBytes(path));
        }

        var together = Bench.Report(await Icepipe.RunAsync(bench.Run("sim/frames", more: ["--labels", bench["sim/labels"]]))).Scores!;
        var apart = Bench.Report(await Icepipe.RunAsync(bench.Run(store: "other", more: ["--labels", bench["sim/labels"]]))).Scores!;

        Assert.Equal((1, 6, true), (together.BySeason.Count, apart.BySeason.Count, together.Simulated));
        Assert.Equal(Figures(together), Figures(apart));
        static string Figures(Scores scores) => Json.Text(scores with { BySeason = [], BySegment = [], WorstFrames = [] });
    }

    [Fact]
    public async Task A_given_threshold_stands_and_labels_that_fit_no_frame_cost_no_result()
    {
        using var bench = new Bench().WithFrames(1);
        Label(bench, number: 9, traces: 80, 40);

        var unlabelled = Bench.Report(await Icepipe.RunAsync(bench.Run(more: ["--labels", bench["in/labels"]])));
        Label(bench, number: 1, traces: 80, 40);
        var given = Bench.Report(await Icepipe.RunAsync(bench.Run(more: ["--labels", bench["in/labels"], "--threshold", "0.7"]))).Scores!;

        Assert.Equal((null, 3), (unlabelled.Scores, Assert.Single(unlabelled.Transects).Layers));
        Assert.Contains(unlabelled.Warnings, warning => warning.Contains("Data_20120330_04_001.mat: no label file"));
        Assert.Equal((0.7, false, new LayerPairs(1, 0, 3)), (given.Threshold, given.ThresholdTuned, given.Layers));
    }

    private static void Label(Bench bench, int number, int traces, params float[] bins) => bench.Put(
        $"labels/layer_{Bench.Segment}_{number:D3}.mat", LabelWriter.Write(new LayerLabels(traces, 240, [.. bins.Select(bin => Enumerable.Repeat(bin, traces).ToArray())])));
}
