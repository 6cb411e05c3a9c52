using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Methods.Sounder;
using IcePipeline.Outputs.About;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;

namespace IcePipeline.Methods.Subsurface;

/// <summary>Cai et al. (2020): a bilateral filter, and then each pixel's class.</summary>
internal static class SubsurfaceMethod
{
    private const string Name = "subsurface";

    private static readonly Recipe CpuRecipe = new()
    {
        Network = Network(width: 0.125),
        Epochs = 10,
        CropRows = 224,
        CropColumns = 128,
    };

    private static readonly Recipe PaperRecipe = new()
    {
        Network = Network(width: 1),
        Batch = 4,
        CropRows = 513,
        CropColumns = 513,
        Optimiser = OptimiserKind.Sgd,
        LearningRate = 0.007,
        Schedule = RateSchedule.Poly,
    };

    public static Method Create() => new(
        Name,
        "free space, layers, bedrock and noise, in a depth sounder's frames",
        SounderSteps.Tracing(Name, SounderFilters.Bilateral) with { Thin = Thin, Pick = Pick },
        new TrainingSteps(SegmenterSpec.Architectures, CpuRecipe, PaperRecipe) { ToExample = ToExample })
    {
        Papers = [References.SubsurfaceTargets],
        Scoring = new ScoringSteps { ReadLabels = ReadLabels, Count = Count, Measures = Measures, ReadPrediction = ReadPrediction, Predicted = Predicted },
        Results = SounderSteps.Results(IceColumn.Surface, IceColumn.LayersEnd, IceColumn.Bed, IceColumn.BedrockEnd) with
        {
            Files = (transect, provenance) => [.. SounderSteps.Files(transect, provenance), .. ClassFiles.For(transect)],
            Summarise = Summarise,
        },
        Simulator = SounderSteps.Simulator(Name, curves => curves),
    };

    /// <summary>The network has never seen a frame without ice, and would draw some in mere noise.</summary>
    private static InferredFrame Thin(PreparedFrame frame, Raster[] maps) =>
        StrataFinder.Find(frame, SounderPreparer.HasEchoes(frame.Outline) ? maps[0] : new Raster(maps[0].Rows, maps[0].Columns), maps[1]);

    /// <summary>A pixel has its likeliest class, so there is no threshold, and nothing is bridged.</summary>
    private static TracedFrame Pick(InferredFrame frame, PickSettings settings) =>
        new(frame.Outline, [.. Enumerable.Range(0, 3).Select(place => Curve.From(frame.Ridges, place).InFrame(frame.Outline)).OfType<TracedLayer>()]);

    private static TransectSummary Summarise(DatedTransect transect)
    {
        var summary = SounderSteps.Summarise(transect);
        return summary with { Ice = summary.Ice! with { ClassShares = ClassFiles.Shares(transect) } };
    }

    private static LayerLabels ReadLabels(Raster raster, bool binary) => ClassPictures.IsOne(raster) ? ClassPictures.AsLabels(raster) : LabelRaster.Read(raster, binary);

    private static Example ToExample(Raster picture, float[][] layers, bool complete)
    {
        var marks = new Mark[picture.Values.Length];
        for (var column = 0; column < picture.Columns; column++)
        {
            var strata = Strata.At(Checked(layers), column);
            for (var row = 0; row < picture.Rows; row++)
            {
                marks[row * picture.Columns + column] = float.IsNaN(strata.Surface) ? Mark.Unknown : Example.OfClass((int)strata.ClassAt(row));
            }
        }

        return Example.From(picture, marks);
    }

    /// <summary>Pixels are counted in the frame's own bins and traces, wherever the surface is labelled.</summary>
    private static Tally Count(TracedFrame frame, LayerLabels labels, ScoreSettings settings)
    {
        Strata[] truths = [.. Enumerable.Range(0, labels.Traces).Select(trace => Strata.At(Checked(labels.Layers), trace))];
        var predicted = frame.Outline.Classes ?? ClassPictures.Paint(ClassFiles.StrataOf(frame), labels.Bins);
        var counts = new long[Strata.ClassNames.Count, Strata.ClassNames.Count];
        foreach (var (trace, truth) in truths.Index().Where(trace => !float.IsNaN(trace.Item.Surface)))
        {
            for (var bin = 0; bin < labels.Bins; bin++)
            {
                counts[(int)truth.ClassAt(bin), predicted[bin * labels.Traces + trace]]++;
            }
        }

        var (confusion, curves) = (new Confusion(), Strata.Curves(truths));
        foreach (var (cell, pixels) in counts.Cast<long>().Index().Where(cell => cell.Item > 0))
        {
            confusion.Add(cell / Strata.ClassNames.Count, cell % Strata.ClassNames.Count, pixels);
        }

        var tally = BoundaryTally.Count(frame.Outline.Surface, frame.Layers is [_, var bed, ..] ? bed : null, curves[0], curves[2], labels.Bins, settings);
        confusion.AddTo(tally);
        return tally;
    }

    private static OrderedDictionary<string, double> Measures(Tally sum)
    {
        var confusion = Confusion.From(sum);
        KeyValuePair<string, double>[] ofClasses = confusion.Total == 0 ? [] : [new("overall_accuracy", confusion.Accuracy), new("kappa", confusion.Kappa), new("mean_iou", confusion.MeanIou)];
        return new OrderedDictionary<string, double>(ofClasses.Where(measure => double.IsFinite(measure.Value)).Concat(BoundaryTally.Measures(sum)));
    }

    private static Raster[] ReadPrediction(string name, byte[] bytes)
    {
        var classes = ClassPictures.Read(name, bytes);
        return [new Raster(classes.Rows, classes.Columns, Array.ConvertAll(ClassPictures.AsLabels(classes).Numbered(), curve => curve > 0 ? 1f : 0)), classes];
    }

    /// <summary>Another tool's classes are scored as they stand, in order or not.</summary>
    private static InferredFrame Predicted(Raster[] maps)
    {
        var outline = EdgeMapFrame.From(maps[0]).Outline with { Classes = Array.ConvertAll(maps[1].Values, number => (byte)number) };
        var sure = new Raster(maps[1].Rows, maps[1].Columns, Array.ConvertAll(maps[1].Values, _ => 1f));
        return StrataFinder.Find(new PreparedFrame(outline, maps[0]), maps[1], sure);
    }

    private static SegmenterSpec Network(double width) => new(Architecture.SubsurfaceNet, Classes: Strata.ClassNames.Count, Width: width);

    private static IReadOnlyList<float[]> Checked(IReadOnlyList<float[]> curves) => curves.Count <= 4 ? curves : throw new UnusableInputException(
        $"its labels have {curves.Count} curves. Classes need a map of them, or four numbered curves: the surface, the end of the layers, the bed and the end of the bedrock.");
}
