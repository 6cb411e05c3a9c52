using IcePipeline.Evaluation;
using IcePipeline.Imaging;
using IcePipeline.Labels;
using IcePipeline.Layers;
using IcePipeline.Models;
using IcePipeline.Models.Segmenters;
using IcePipeline.Preparation;
using IcePipeline.Training;

namespace IcePipeline.Tasks.Segmentation;

/// <summary>Varshney et al. (2021, Remote Sensing): each year's snow is a class, and a layer is where a class begins.</summary>
internal sealed class SegmentationTask : TracingTask
{
    private const int Classes = 32;

    public override string Name => "segmentation";

    public override string Purpose => "yearly snow layers, as classes";

    public override IReadOnlyList<Architecture> Architectures { get; } = [Architecture.UNet, Architecture.PspNet, Architecture.DeepLabV3Plus];

    public override Recipe Recipe => new() { Network = new SegmenterSpec(Architecture.UNet, Classes, Width: 0.125, SegmenterHead.Counting) };

    public override Recipe PaperRecipe => new()
    {
        Network = new SegmenterSpec(Architecture.DeepLabV3Plus, Classes),
        Epochs = 200,
        Batch = 8,
        Optimiser = OptimiserKind.Sgd,
        LearningRate = 0.01,
        Schedule = RateSchedule.Poly,
    };

    public override bool PaperTakesLabelsAsComplete => false;

    /// <summary>Tables 2 to 4: three networks, each with two schedules.</summary>
    public override IReadOnlyList<Recipe> Study(Recipe shared) =>
    [
        .. from architecture in Architectures
           from schedule in (RateSchedule[])[RateSchedule.Poly, RateSchedule.OneCycle]
           select shared with { Network = (SegmenterSpec)shared.Network with { Architecture = architecture }, Schedule = schedule },
    ];

    public override InferredFrame Thin(PreparedFrame frame, Grid[] maps) => new(frame.Outline, Ridges.Find(frame, FirstRows.LogOdds(classes: maps[0], confidence: maps[1])));

    public override LayerLabels ReadLabels(Grid raster, bool binary) => binary ? LabelRaster.Read(raster, binary) : FirstRows.Labels(raster);

    public override Example ToExample(Grid picture, float[][] layers, bool complete) => Example.From(picture, FilledLabels.Marks(picture.Rows, picture.Columns, layers, complete));

    public override Tally Count(TracedFrame frame, LayerLabels labels, ScoreSettings settings) => ThicknessScores.Count(frame, labels);

    public override IReadOnlyDictionary<string, double> Measures(Tally sum) => ThicknessScores.Measures(sum);

    /// <summary>A picture of class numbers, filled down or not.</summary>
    public override Grid[] ReadPrediction(string name, byte[] bytes)
    {
        var traced = LabelReader.Read(name, bytes, ReadLabels);
        return [new Grid(traced.Bins, traced.Traces, Array.ConvertAll(traced.Numbered(), number => number > 0 ? 1f : 0))];
    }
}
