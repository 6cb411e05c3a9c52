using IcePipeline.Common;
using IcePipeline.Methods.Sounder;
using IcePipeline.Outputs.About;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;

namespace IcePipeline.Methods.Boundaries;

/// <summary>Kamangir et al. (2018): a wavelet filter, and then HED for the surface and the bed.</summary>
internal static class BoundariesMethod
{
    private const string Name = "boundaries";

    // In columns, which are about 160 m. A bed changes too fast for the long bridges of snow layers.
    private const int ShortestBed = 5, LongestBridge = 8;

    private static readonly Recipe CpuRecipe = new()
    {
        Network = new NetworkSpec(Architecture.MsCnn, Width: 0.125),
        Epochs = 10,
        CropRows = 192,
        CropColumns = 96,
    };

    // The paper's rate of 1e-6 is for a loss that is summed over the pixels, and this one is their mean.
    private static readonly Recipe PaperRecipe = Recipe.Paper with { Network = new NetworkSpec(Architecture.MsCnn, Backbone: Backbone.Vgg16, Width: 1), Batch = 10, Balance = 1 };

    public static Method Create() => new(
        Name,
        "the ice surface and the bed, in a depth sounder's frames",
        SounderSteps.Tracing(Name, SounderFilters.Wavelet) with { Thin = (frame, maps) => BoundaryPaths.Find(frame, maps[0]), Pick = Pick },
        new TrainingSteps(NetworkSpec.Architectures, CpuRecipe, PaperRecipe) { ToExample = ToExample })
    {
        Papers = [References.IceBoundaries],
        Scoring = new ScoringSteps { Count = Count, Measures = BoundaryTally.Measures, Predicted = Predicted },
        Results = SounderSteps.Results(IceColumn.Surface, IceColumn.Bed),
        Simulator = SounderSteps.Simulator(Name, curves => curves with { Layers = [curves.Layers[0], curves.Layers[2]] }),
    };

    private static TracedFrame Pick(InferredFrame frame, PickSettings settings)
    {
        var seen = Curve.From(frame.Ridges, 0).AtLeast(settings.Threshold).WithoutRunsUnder(Math.Min(ShortestBed, settings.MinLayerColumns));
        var bed = seen.InFrame(frame.Outline, Math.Min(LongestBridge, settings.MaxBridgeColumns));
        return new TracedFrame(frame.Outline, bed is null ? [] : [IceColumn.Under(frame.Outline.Surface, bed)]);
    }

    private static Example ToExample(Raster picture, float[][] layers, bool complete)
    {
        var (surface, bed) = SurfaceAndBed(layers, picture.Columns);
        var example = Example.From(picture, [surface, bed], complete: true);
        for (var column = 0; column < picture.Columns && !complete; column++)
        {
            // Under a labelled bed there is surely no other. Where none is labelled, it may only have been left out.
            var firstUnknown = float.IsNaN(surface[column]) ? 0 : float.IsNaN(bed[column]) ? Math.Max(0, (int)surface[column] + 3) : picture.Rows;
            for (var row = firstUnknown; row < picture.Rows; row++)
            {
                example.Marks[row * picture.Columns + column] = Mark.Unknown;
            }
        }

        return example;
    }

    private static Tally Count(TracedFrame frame, LayerLabels labels, ScoreSettings settings)
    {
        var (surface, bed) = SurfaceAndBed(labels.Layers, labels.Traces);
        return BoundaryTally.Count(frame.Outline.Surface, frame.Layers is [var picked] ? picked : null, surface, bed, labels.Bins, settings);
    }

    private static InferredFrame Predicted(Raster[] maps)
    {
        static float LogOdds(float probability) => MathF.Log((probability + 1e-3f) / (1 - probability + 1e-3f));
        var logOdds = new Raster(maps[0].Rows, maps[0].Columns, Array.ConvertAll(maps[0].Values, LogOdds));
        return BoundaryPaths.Find(new PreparedFrame(EdgeMapFrame.From(maps[0]).Outline, new Raster(logOdds.Rows, logOdds.Columns)), logOdds);
    }

    /// <summary>Unnumbered labels come in many pieces. Of those, a trace's highest is the surface and its lowest the bed.</summary>
    private static (float[] Surface, float[] Bed) SurfaceAndBed(IReadOnlyList<float[]> layers, int traces)
    {
        if (layers is [var surface, var bed])
        {
            return (surface, bed);
        }

        float[][] picks = [.. Enumerable.Range(0, traces).Select(trace => layers.Select(layer => layer[trace]).Where(float.IsFinite).Order().ToArray())];
        return ([.. picks.Select(bins => bins is [var top, ..] ? top : float.NaN)], [.. picks.Select(bins => bins is [_, .., var bottom] ? bottom : float.NaN)]);
    }
}
