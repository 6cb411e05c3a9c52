using System.Text.Json.Serialization;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Pipeline.Score;

/// <summary>How one frame's layers compare with its labels (eq. 3.7).</summary>
/// <param name="MaePixels">The mean over paired layers of their mean row error; null if none is paired.</param>
/// <param name="Missed">Labelled layers with no partner.</param>
/// <param name="Spurious">Predicted layers with no partner.</param>
internal sealed record LayerErrors(double? MaePixels, int Paired, int Missed, int Spurious)
{
    /// <summary>For the measures of a task that has its own.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Tally? Tally { get; init; }

    public static LayerErrors Of(TracedFrame frame, LayerLabels labels, double tolerancePixels) =>
        Of(frame.Outline.Surface is { } surface ? [surface, .. frame.Layers] : frame.Layers, labels, tolerancePixels);

    /// <summary>
    /// Layers pair one to one, the closest first, if the predicted one is within the tolerance along at least half of the
    /// labelled one. The error then counts every trace that they share, however far apart they are there.
    /// </summary>
    public static LayerErrors Of(IReadOnlyList<TracedLayer> predicted, LayerLabels labels, double tolerancePixels)
    {
        predicted = [.. predicted.Where(layer => labels.Unreviewed is null || layer.Bins.Index().Any(pick => float.IsFinite(pick.Item) && labels.Judges(layer.FirstTrace + pick.Index, pick.Item)))];
        var truths = labels.Layers.Where(layer => Array.Exists(layer, float.IsFinite)).ToArray();
        var candidates = truths.Index().SelectMany(truth =>
        {
            var length = truth.Item.Count(float.IsFinite);
            return predicted.Index().Select(layer => (Truth: truth.Index, Layer: layer.Index, Fit: Compare(layer.Item, truth.Item, tolerancePixels))).Where(pair => 2 * pair.Fit.Near >= length);
        });

        var (pairedTruths, pairedLayers, sum) = (new HashSet<int>(), new HashSet<int>(), 0.0);
        foreach (var (truth, layer, fit) in candidates.OrderByDescending(pair => pair.Fit.Closeness))
        {
            if (!pairedTruths.Contains(truth) && pairedLayers.Add(layer))
            {
                pairedTruths.Add(truth);
                sum += fit.MeanError;
            }
        }

        var paired = pairedTruths.Count;
        return new LayerErrors(paired == 0 ? null : sum / paired, paired, truths.Length - paired, predicted.Count - paired);
    }

    private static (int Near, double Closeness, double MeanError) Compare(TracedLayer layer, float[] truth, double tolerancePixels)
    {
        var (near, shared, closeness, errors) = (0, 0, 0.0, 0.0);
        for (var index = 0; index < layer.Bins.Length; index++)
        {
            var error = Math.Abs(layer.Bins[index] - truth[layer.FirstTrace + index]);
            if (!float.IsNaN(error))
            {
                (near, shared, closeness, errors) = (near + (error <= tolerancePixels ? 1 : 0), shared + 1, closeness + 1 / (1 + error * error), errors + error);
            }
        }

        return (near, closeness, errors / Math.Max(1, shared));
    }
}
