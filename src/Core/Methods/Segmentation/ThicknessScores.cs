using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Methods.Segmentation;

/// <summary>
/// Section 5.2, on each run of complete labels and in the source file's pixels. Labels and traced layers are both filled down and
/// numbered from the run's top, so a layer that is missed or added makes all below it wrong.
/// </summary>
internal static class ThicknessScores
{
    private const string Crops = "crops", Errors = "thickness errors";

    public static Tally Count(TracedFrame frame, LayerLabels labels)
    {
        IReadOnlyList<TracedLayer> traced = frame.Outline.Surface is { } surface ? [surface, .. frame.Layers] : frame.Layers;
        var (tally, confusion) = (new Tally(), new Confusion());
        foreach (var run in FilledLabels.Runs(labels.Layers))
        {
            // The classes before the first label and after the last are only margins, and have no thickness.
            var layers = run.Last - run.First;
            var surplus = new double[layers + 2];
            for (var trace = 0; trace < labels.Traces; trace++)
            {
                var (top, end) = FilledLabels.Band(labels.Layers, run, trace, labels.Bins);
                var truth = Fill(labels.Layers.Skip(run.First).Take(layers + 1).Select(layer => layer[trace]), top, end);
                var predicted = Fill(traced.Select(layer => layer.BinAt(trace)), top, end);
                foreach (var (pair, pixels) in truth.Zip(predicted).CountBy(pair => pair))
                {
                    confusion.Add(pair.First, pair.Second, pixels);
                    surplus[pair.First] -= pixels;
                    surplus[Math.Min(layers + 1, pair.Second)] += pixels;
                }
            }

            tally.Increase(Crops, 1);
            tally.Increase(Errors, surplus[1..^1].Average(pixels => Math.Abs(pixels) / labels.Traces));
        }

        confusion.AddTo(tally);
        return tally;
    }

    public static Dictionary<string, double> Measures(Tally sum) => Confusion.From(sum) is not { Total: > 0 } confusion ? [] : new()
    {
        ["thickness_mae_px"] = sum.Of(Errors) / sum.Of(Crops),
        ["accuracy"] = confusion.Accuracy,
        ["class_accuracy"] = confusion.ClassAccuracy,
        ["mean_iou"] = confusion.MeanIou,
    };

    /// <summary>For each row from the top of the band, how many of the picks within the band lie at or above it.</summary>
    private static int[] Fill(IEnumerable<float> picks, int top, int end)
    {
        var classes = new int[Math.Max(0, end - top)];
        foreach (var row in picks.Where(float.IsFinite).Select(FilledLabels.RowOf).Where(row => row >= top && row < end))
        {
            classes[row - top]++;
        }

        for (var row = 1; row < classes.Length; row++)
        {
            classes[row] += classes[row - 1];
        }

        return classes;
    }
}
