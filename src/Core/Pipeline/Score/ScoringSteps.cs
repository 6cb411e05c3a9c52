using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Pipeline.Score;

/// <summary>How a method's layers are compared with labels. The defaults give ODS, OIS, AP and MAE of edge maps.</summary>
internal sealed record ScoringSteps
{
    public RasterReader ReadLabels { get; init; } = LabelRaster.Read;

    /// <summary>One frame's counts towards the method's own measures; null if it has none.</summary>
    public Func<TracedFrame, LayerLabels, ScoreSettings, Tally?> Count { get; init; } = (_, _, _) => null;

    /// <summary>The method's own measures by their JSON keys, from the sum of the frames' counts. One that is undefined is left out.</summary>
    public Func<Tally, IReadOnlyDictionary<string, double>> Measures { get; init; } = _ => new Dictionary<string, double>();

    /// <summary>Reads another tool's prediction from a file's name and bytes: first the probability of a boundary, then whatever <see cref="Predicted"/> needs.</summary>
    public Func<string, byte[], Raster[]> ReadPrediction { get; init; } = (name, bytes) => [PredictionReader.Read(name, bytes)];

    public Func<Raster[], InferredFrame> Predicted { get; init; } = maps => EdgeMapFrame.From(maps[0]);

    public LayerErrors Compare(TracedFrame frame, LayerLabels labels, ScoreSettings settings) =>
        LayerErrors.Of(frame, labels, settings.TolerancePixels(labels.Bins, labels.Traces)) with { Tally = Count(frame, labels, settings) };

    /// <summary>The method's own measures of some frames; null if it has none.</summary>
    public IReadOnlyDictionary<string, double>? MeasuresOf(IEnumerable<Tally?> tallies) =>
        tallies.OfType<Tally>().ToArray() is [_, ..] counted ? Measures(Tally.Sum(counted)) : null;
}
