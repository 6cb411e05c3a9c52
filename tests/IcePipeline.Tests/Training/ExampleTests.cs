using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;
using static IcePipeline.Tests.Support.DrawnEchogram;

namespace IcePipeline.Tests.Training;

public sealed class ExampleTests
{
    private const int Surface = FramePreparer.AirRows;

    [Fact]
    public void Complete_labels_are_one_pixel_thin_and_leave_nothing_unknown()
    {
        var example = Make(complete: true);

        Assert.Equal([Surface, Surface + 40, Surface + 90], RowsOf(example, 10, Mark.Layer));
        Assert.Equal([Surface, Surface + 90], RowsOf(example, 50, Mark.Layer));
        Assert.DoesNotContain(Mark.Unknown, example.Marks);
    }

    [Fact]
    public void Otherwise_a_gap_in_a_label_and_the_depth_under_the_last_are_unknown()
    {
        var example = Make(complete: false);

        var deep = Enumerable.Range(Surface + 97, example.Rows - Surface - 97).ToArray();
        Assert.Equal(deep, RowsOf(example, 10, Mark.Unknown));
        Assert.Equal([.. Enumerable.Range(Surface + 34, 13), .. deep], RowsOf(example, 50, Mark.Unknown));
    }

    private static Example Make(bool complete)
    {
        var frame = FramePreparer.Prepare(Draw(100, 300, 1, (SurfaceBin, 30)), new PreparationSettings());
        float[] Layer(int below) => [.. frame.Outline.Surface!.Bins.Select((bin, trace) => below == 40 && trace is > 40 and < 60 ? float.NaN : bin + below)];
        return Example.From(frame, new LayerLabels(100, 300, [Layer(0), Layer(40), Layer(90)]), complete);
    }

    private static IEnumerable<int> RowsOf(Example example, int column, Mark mark) => Enumerable.Range(0, example.Rows).Where(row => example.Marks[row * example.Columns + column] == mark);
}
