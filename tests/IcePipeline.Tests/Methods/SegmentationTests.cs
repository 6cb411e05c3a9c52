using IcePipeline.Common;
using IcePipeline.Methods.Segmentation;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;

namespace IcePipeline.Tests.Methods;

public sealed class SegmentationTests
{
    private const int Traces = 4;

    private static readonly ScoringSteps Scoring = SegmentationMethod.Create().Scoring;

    [Fact]
    public void The_papers_example_is_cropped_to_its_four_sets()
    {
        // Figure 4: 1, 4 and 15 to 17 have no label, and 12 is incomplete.
        var raster = new Raster(220, Traces);
        foreach (var number in Enumerable.Range(1, 20).Except([1, 4, 15, 16, 17]))
        {
            raster.Row(10 * number)[..(number == 12 ? 2 : Traces)].Fill(number);
        }

        var runs = FilledLabels.Runs(Scoring.ReadLabels(raster, false).Layers);

        Assert.Equal([(2, 3), (5, 11), (13, 14), (18, 20)], runs.Select(run => (run.First + 1, run.Last + 1)));
    }

    [Fact]
    public void Labels_are_filled_down_within_five_rows_of_a_complete_run_and_unknown_elsewhere()
    {
        float[][] layers = [Level(7), Level(9.6f), [14, 14, float.NaN, 14], Level(18)];
        string Column(bool complete, int trace) => string.Concat(FilledLabels.Marks(20, Traces, layers, complete).Where((_, at) => at % Traces == trace)
            .Select(mark => mark == Mark.Unknown ? "?" : $"{mark - Mark.FirstClass}"));

        Assert.Equal("??00000111222222????", Column(complete: false, 2));
        Assert.Equal("00000001112222333344", Column(complete: true, 0));
        Assert.Equal("00000001112222222244", Column(complete: true, 2));
    }

    [Fact]
    public void A_class_is_traced_where_it_first_appears_and_nowhere_else()
    {
        var classes = new Raster(8, 1, [0, 1, 1, 2, 1, 2, 4, 4]);

        var edges = FirstRows.LogOdds(classes, new Raster(8, 1, [.. Enumerable.Repeat(0.9f, 8)]));

        Assert.Equal([1, 3, 6], Enumerable.Range(0, 8).Where(row => edges[row, 0] > 0));
        Assert.Equal([1, 3, float.NaN, 6], Scoring.ReadLabels(classes, false).Layers.Select(layer => layer[0]));
    }

    [Theory]
    [InlineData(new float[] { 10, 30, 60 }, 0, 1)]
    [InlineData(new float[] { 10, 33, 60, 90 }, 3, 58 / 61.0)]
    [InlineData(new float[] { 10, 60 }, (30 + 24) / 2.0, 25 / 61.0)]
    public void Thickness_errors_are_those_of_equation_5(float[] traced, double error, double accuracy)
    {
        var outline = EdgeMapFrame.From(new Raster(100, Traces)).Outline;
        var frame = new TracedFrame(outline, [.. traced.Select(bin => new TracedLayer(0, Level(bin), Level(1), new bool[Traces]))]);

        var measures = Scoring.Measures(Scoring.Count(frame, new LayerLabels(Traces, 100, [Level(10), Level(30), Level(60)]), new())!);

        Assert.Equal(error, measures["thickness_mae_px"], 1e-9);
        Assert.Equal(accuracy, measures["accuracy"], 1e-9);
    }

    private static float[] Level(float bin) => [.. Enumerable.Repeat(bin, Traces)];
}
