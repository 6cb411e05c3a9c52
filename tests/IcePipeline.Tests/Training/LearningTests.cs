using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;

namespace IcePipeline.Tests.Training;

public sealed class LearningTests
{
    private const int Traces = 80, Bins = 240;

    /// <summary>A person drew the layer at bin 85 in the first half of the frame, and left the model's at bin 130 alone.</summary>
    private static readonly LayerLabels PartlyCorrected = new(Traces, Bins, [[.. Level(85).Select((bin, trace) => trace < 40 ? bin : float.NaN)]]) { Unreviewed = [Level(60), Level(130)] };

    [Fact]
    public void A_model_is_neither_rewarded_nor_blamed_for_picks_that_nobody_reviewed()
    {
        static double F(params int[] bins)
        {
            var strengths = new Raster(Bins, Traces, [.. Enumerable.Range(0, Bins * Traces).Select(pixel => bins.Contains(pixel / Traces) ? 1f : 0)]);
            return BoundaryScores.Best(MatchCurves.Of(EdgePixels.From(strengths), PartlyCorrected, new ScoreSettings()).Whole()).F;
        }

        Assert.Equal(1, F(85), 1e-9);
        Assert.Equal(1, F(60, 85, 130), 1e-9);
        Assert.Equal(0, F(60, 130), 1e-9);

        // A false layer halves the precision.
        Assert.Equal(2 / 3.0, F(85, 105), 1e-9);
    }

    [Fact]
    public void An_unreviewed_pick_is_learnt_neither_as_a_layer_nor_as_background()
    {
        var frame = FramePreparer.Prepare(Bench.Frame(1), new PreparationSettings());

        var example = new Variant().Apply(new LabelledFrame(frame, PartlyCorrected), complete: true);

        Mark At(int trace, int bin) => example.Marks[(int)Math.Round(frame.Outline.Mapping.RowAt(trace, bin)) * example.Columns + (int)Math.Round(frame.Outline.Mapping.ColumnAt(trace))];
        Assert.Equal([Mark.Unknown, Mark.Background, Mark.Layer, Mark.Unknown], [At(10, 60), At(10, 72), At(10, 85), At(10, 130)]);
        Assert.Equal(Mark.Unknown, At(70, 72));
    }

    [Fact]
    public async Task Learning_uses_only_checked_frames_and_compares_on_some_that_it_held_out()
    {
        using var bench = new LabelledBench();
        bench.Put("20120330_04", 9, labelBins: null);
        string[] run = ["run", bench["frames"], "--out", bench["out"], "--store", bench["store"], "--export", "opr", "--json"];
        string[] learn = ["learn", bench["out"], "--store", bench["store"], "--epochs", "1", "--json"];
        var checks = Enumerable.Range(0, 6).Select(index => $"check,20120330_0{1 + index / 2}_00{1 + index},0,79");
        File.WriteAllLines(bench["checked.csv"], checks.Prepend("action,frame,trace,end_trace"));

        Bench.Counts(await Icepipe.RunAsync(run));
        var uncorrected = await Icepipe.RunAsync(learn);
        Bench.Counts(await Icepipe.RunAsync([.. run, "--corrections", bench["checked.csv"]]));
        var learnt = await Icepipe.RunAsync(learn);

        Assert.Equal(2, uncorrected.ExitCode);
        Assert.Contains("nobody has changed or checked", uncorrected.Error);
        Assert.True(learnt.ExitCode == 0, learnt.Error);
        var used = ((string[])["training", "validation", "test"]).SelectMany(role => learnt.Json.GetProperty("data").GetProperty(role).GetProperty("segments").EnumerateArray());
        Assert.Equal(["20120330_01", "20120330_02", "20120330_03"], used.Select(segment => segment.GetString()).Order());
        Assert.Equal([2, 2], ((string[])["before", "after"]).Select(model => learnt.Json.GetProperty(model).GetProperty("frames").GetInt32()));
        Assert.NotEqual(learnt.Json.GetProperty("parent").GetString(), learnt.Json.GetProperty("digest").GetString());
    }

    private static float[] Level(float bin) => [.. Enumerable.Repeat(bin, Traces)];
}
