using IcePipeline.Common;
using IcePipeline.Outputs.About;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;

namespace IcePipeline.Methods.Segmentation;

/// <summary>Varshney et al. (2021, Remote Sensing): each year's snow is a class, and a layer is where a class begins.</summary>
internal static class SegmentationMethod
{
    private const string Name = "segmentation";
    private const int Classes = 32;

    private static readonly Recipe CpuRecipe = new() { Network = new SegmenterSpec(Architecture.UNet, Classes, Width: 0.125, SegmenterHead.Counting) };

    private static readonly Recipe PaperRecipe = new()
    {
        Network = new SegmenterSpec(Architecture.DeepLabV3Plus, Classes),
        Epochs = 200,
        Batch = 8,
        Optimiser = OptimiserKind.Sgd,
        LearningRate = 0.01,
        Schedule = RateSchedule.Poly,
    };

    public static Method Create() => new(
        Name,
        "yearly snow layers, as classes",
        new TracingSteps(new PreparationSettings { Task = Name })
        {
            Thin = (frame, maps) => new(frame.Outline, Ridges.Find(frame, FirstRows.LogOdds(classes: maps[0], confidence: maps[1]))),
        },
        new TrainingSteps(SegmenterSpec.Architectures, CpuRecipe, PaperRecipe)
        {
            PaperTakesLabelsAsComplete = false,
            Study = Tables2To4,
            ToExample = (picture, layers, complete) => Example.From(picture, FilledLabels.Marks(picture.Rows, picture.Columns, layers, complete)),
        })
    {
        Papers = [References.LayerSegmentation],
        Scoring = new ScoringSteps
        {
            ReadLabels = ReadLabels,
            Count = (frame, labels, _) => ThicknessScores.Count(frame, labels),
            Measures = ThicknessScores.Measures,
            ReadPrediction = ReadPrediction,
        },
    };

    /// <summary>Three networks, each with two schedules.</summary>
    private static IReadOnlyList<Recipe> Tables2To4(Recipe shared) =>
    [
        .. from architecture in (Architecture[])[Architecture.UNet, Architecture.PspNet, Architecture.DeepLabV3Plus]
           from schedule in (RateSchedule[])[RateSchedule.Poly, RateSchedule.OneCycle]
           select shared with { Network = (SegmenterSpec)shared.Network with { Architecture = architecture }, Schedule = schedule },
    ];

    private static LayerLabels ReadLabels(Raster raster, bool binary) => binary ? LabelRaster.Read(raster, binary) : FirstRows.Labels(raster);

    /// <summary>A picture of class numbers, filled down or not.</summary>
    private static Raster[] ReadPrediction(string name, byte[] bytes)
    {
        var traced = LabelReader.Read(name, bytes, ReadLabels);
        return [new Raster(traced.Bins, traced.Traces, Array.ConvertAll(traced.Numbered(), number => number > 0 ? 1f : 0))];
    }
}
