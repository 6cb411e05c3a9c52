using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Pipeline.Pick;

public sealed class LayerPickerTests
{
    private const int Rows = 160;
    private const int Columns = 240;

    [Fact]
    public void Picks_fall_between_bins_and_come_out_in_the_frames_own_traces()
    {
        var layer = Assert.Single(Pick(tracesPerColumn: 3, binsPerRow: 2, Wave(50.3)).Layers);

        Assert.Equal((0, 3 * Columns), (layer.FirstTrace, layer.Bins.Length));
        Assert.All(layer.Bins.Index().ToArray()[1..^1], pick => Assert.Equal(10 + 2 * Wave(50.3)((pick.Index - 1) / 3.0), pick.Item, 0.2));
        Assert.All(layer.Confidence, confidence => Assert.InRange(confidence, 0.9, 1));
    }

    [Fact]
    public void A_short_gap_is_bridged_along_its_neighbour_flagged_and_less_certain()
    {
        var layer = Pick(1, 1, Wave(40), Without(Wave(60), 20, 42)).Layers[1];

        Assert.Equal(Enumerable.Range(20, 22), layer.Bridged.Index().Where(pick => pick.Item).Select(pick => pick.Index));
        Assert.All(layer.Bins.Index(), pick => Assert.Equal(10 + Wave(60)(pick.Index), pick.Item, 0.3));
        Assert.InRange(layer.Confidence[30], 0.1, 0.5);
    }

    [Fact]
    public void A_long_gap_stays_a_gap_in_one_layer()
    {
        var layers = Pick(1, 1, Wave(40), Without(Wave(60), 70, 150)).Layers;

        Assert.Equal(2, layers.Count);
        Assert.Equal(Enumerable.Range(70, 80), layers[1].Bins.Index().Where(pick => float.IsNaN(pick.Item)).Select(pick => pick.Index));
        Assert.DoesNotContain(true, layers[1].Bridged);
    }

    [Fact]
    public void A_layer_that_ends_does_not_go_on_as_its_twin()
    {
        var layers = Pick(1, 1, Without(Wave(60), 115, Columns), Without(Wave(66), 0, 125)).Layers;

        Assert.Equal([(0, 115), (125, Columns)], layers.Select(layer => (layer.FirstTrace, layer.EndTrace)).Order());
    }

    [Fact]
    public void A_fleck_is_no_layer() => Assert.Empty(Pick(1, 1, Without(Wave(60), 15, Columns)).Layers);

    [Fact]
    public void Layers_never_cross_and_are_listed_from_the_top()
    {
        var (random, pairs) = (new Random(1), 0);
        for (var trial = 0; trial < 60; trial++)
        {
            var layers = Pick(1, 1, [.. Enumerable.Range(0, 14).Select(_ =>
            {
                var (depth, swing, phase, gap) = (random.Next(30, 130), random.Next(25), random.NextDouble() * 7, random.Next(Columns));
                return Without(column => depth + swing * Math.Sin(column / 35 + phase), gap, gap + random.Next(60));
            })]).Layers;
            for (var trace = 0; trace < Columns; trace++)
            {
                var bins = layers.Select(layer => layer.BinAt(trace)).Where(float.IsFinite).ToArray();
                Assert.Equal(bins.Order(), bins);
                pairs += bins.Length - 1;
            }
        }

        Assert.InRange(pairs, 60 * Columns * 5, int.MaxValue);
    }

    private static Func<double, double> Wave(double depth) => column => depth + 8 * Math.Sin(column / 20);

    private static Func<double, double> Without(Func<double, double> row, int from, int to) => column => column >= from && column < to ? double.NaN : row(column);

    /// <summary>Picks from an edge map whose log-odds fall off as a parabola from each curve.</summary>
    private static TracedFrame Pick(int tracesPerColumn, double binsPerRow, params Func<double, double>[] curves)
    {
        var logOdds = new Raster(Rows, Columns);
        for (var column = 0; column < Columns; column++)
        {
            var centres = curves.Select(curve => curve(column)).Where(double.IsFinite).ToArray();
            for (var row = 0; row < Rows; row++)
            {
                logOdds[row, column] = (float)centres.Select(centre => 4 - 2 * (row - centre) * (row - centre)).Append(-9).Max();
            }
        }

        var outline = new FrameOutline
        {
            Bins = 1000,
            Time = null,
            Navigation = null,
            Recording = new Recording(),
            Surface = null,
            Mapping = new PictureMapping(Rows, Columns, binsPerRow, [.. Enumerable.Repeat(10f, tracesPerColumn * Columns)]),
            Preview = [.. Enumerable.Repeat((byte)1, Rows * Columns)],
            Warnings = [],
        };
        return LayerPicker.Pick(new InferredFrame(outline, Ridges.Find(new PreparedFrame(outline, logOdds), logOdds)), new PickSettings(0.5));
    }
}
