using IcePipeline.Common;
using IcePipeline.Methods;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;

namespace IcePipeline.Tests.Methods.Sounder;

public sealed class BoundariesMethodTests
{
    private static readonly Method Boundaries = MethodList.Named("boundaries");

    [Fact]
    public void A_short_gap_in_the_bed_is_flagged_and_a_long_one_stays_a_gap()
    {
        var bed = Assert.Single(Trace(column => column is >= 20 and < 25 or >= 60 and < 90 ? null : 70).Layers);

        Assert.Equal(70, bed.Bins[22], 0.1);
        Assert.True(bed.Bridged[22]);
        Assert.Equal(0, bed.Confidence[22]);
        Assert.All(bed.Bins[60..90], bin => Assert.True(float.IsNaN(bin)));
        Assert.DoesNotContain(true, bed.Bridged[28..]);
    }

    [Fact]
    public void A_frame_with_no_bed_has_its_surface_alone()
    {
        var traced = Trace(_ => null);

        Assert.Empty(traced.Layers);
        Assert.All(traced.Outline.Surface!.Bins, bin => Assert.Equal(20, bin, 0.1));
    }

    [Fact]
    public void The_surfaces_multiple_is_no_bed_but_a_bed_may_cross_it()
    {
        // The surface, in row 20, comes 30 rows after the pulse, so its multiple is in row 50.
        var time = new TimeAxis(10e-7, 1e-7);

        Assert.Empty(Trace(_ => 50, time).Layers);
        Assert.All(Assert.Single(Trace(column => 35 + column / 3, time).Layers).Bins, bin => Assert.InRange(bin, 35, 75));
    }

    [Fact]
    public void A_bed_is_scored_against_the_bed_alone()
    {
        // All 120 of the surface's picks are right. The bed has 60, against 120 labels: 30 are right, and 30 are 10 rows out.
        var labels = new LayerLabels(120, 100, [[.. Enumerable.Repeat(20f, 120)], [.. Enumerable.Range(0, 120).Select(trace => trace < 30 ? 70f : 80)]]);

        var measures = Boundaries.Scoring.Measures(Boundaries.Scoring.Count(Trace(column => column < 60 ? 70 : null), labels, new ScoreSettings(MaxDistance: 0))!);

        Assert.Equal(150 / 180.0, measures["precision"], 1e-9);
        Assert.Equal(150 / 240.0, measures["recall"], 1e-9);
        Assert.Equal(2 * 30 / (60 + 120.0), measures["bed_f"], 1e-9);
        Assert.Equal(5, measures["bed_mae_px"], 0.01);
    }

    [Fact]
    public void Where_a_person_labelled_no_bed_nothing_is_learnt_under_the_surface()
    {
        var example = Boundaries.Training.ToExample(new Raster(40, 2), [[5, 5], [20, float.NaN]], complete: false);

        Assert.Equal([Mark.Layer, Mark.Unknown], example.Marks[40..42]);
        Assert.Equal([Mark.Background, Mark.Unknown], example.Marks[78..80]);
    }

    private static TracedFrame Trace(Func<int, int?> bedRow, TimeAxis? time = null)
    {
        var map = new Raster(100, 120);
        for (var column = 0; column < map.Columns; column++)
        {
            (map[20, column], map[bedRow(column) ?? 20, column]) = (1, 1);
        }

        var frame = new PreparedFrame(EdgeMapFrame.From(map).Outline with { Time = time }, map);
        var logOdds = new Raster(map.Rows, map.Columns, Array.ConvertAll(map.Values, edge => 14 * edge - 7));
        return Boundaries.Tracing.Pick(time is null ? Boundaries.Scoring.Predicted([map]) : Boundaries.Tracing.Thin(frame, [logOdds]), new PickSettings(0.5));
    }
}
