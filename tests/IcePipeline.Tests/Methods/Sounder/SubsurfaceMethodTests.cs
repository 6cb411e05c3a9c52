using IcePipeline.Common;
using IcePipeline.Formats.Pictures;
using IcePipeline.Methods;
using IcePipeline.Methods.Subsurface;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Tests.Methods.Sounder;

public sealed class SubsurfaceMethodTests
{
    private static readonly Method Subsurface = MethodList.Named("subsurface");

    [Theory]
    [InlineData("0001111333222333", "0001111333222333")]
    [InlineData("0001112222", "0001112222")]
    [InlineData("0011133333", "0011133333")]
    [InlineData("0030011211133133222303", "0000011111133333222333")]
    [InlineData("3333333", "3333333")]
    public void Classes_are_put_in_order_with_the_fewest_changes(string classes, string ordered)
    {
        var strata = Strata.Fit([.. classes.Select(digit => (float)(digit - '0'))], [.. classes.Select(_ => 1f)]);

        Assert.Equal(ordered, string.Concat(strata.Extents(classes.Length).Select(run => new string((char)('0' + (int)run.Class), run.Bins))));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(0, 85)]
    public void A_picture_of_classes_is_read_as_its_curves(int first, int step)
    {
        var labels = LabelReader.Read("layer_a.png", Png("0001111333222333", first, step), Subsurface.Scoring.ReadLabels);

        Assert.Equal([3, 6, 10, 12], labels.Layers.Select(curve => curve[0]));
    }

    [Fact]
    public void A_picture_of_other_numbers_is_refused_by_name()
    {
        var fault = Assert.Throws<UnusableInputException>(() => Subsurface.Scoring.ReadPrediction("theirs.png", Png("0001111333777333")));

        Assert.Contains("theirs.png", fault.Message);
        Assert.Contains("holds 0, 1, 3, 7", fault.Message);
    }

    [Fact]
    public void Another_tools_classes_are_scored_as_they_stand()
    {
        // The figures are scikit-learn's accuracy_score, cohen_kappa_score and macro jaccard_score of these two strings.
        var labels = LabelReader.Read("layer_a.png", Png("0001111333222333"), Subsurface.Scoring.ReadLabels);
        var traced = Subsurface.Tracing.Pick(Subsurface.Scoring.Predicted(Subsurface.Scoring.ReadPrediction("a.png", Png("0001211133223330"))), new PickSettings(0.5));

        var measures = Subsurface.Scoring.Measures(Subsurface.Scoring.Count(traced, labels, new ScoreSettings())!);

        Assert.Equal(0.75, measures["overall_accuracy"], 1e-6);
        Assert.Equal(0.6613757, measures["kappa"], 1e-6);
        Assert.Equal(0.6053571, measures["mean_iou"], 1e-6);
        Assert.Equal(1, measures["boundary_f"]);
    }

    /// <summary>Eight traces alike.</summary>
    private static byte[] Png(string classes, int first = 0, int step = 1) =>
        GreyPng.Write(8, classes.Length, [.. classes.SelectMany(digit => Enumerable.Repeat((byte)(first + step * (digit - '0')), 8))]);
}
