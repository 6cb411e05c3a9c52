using IcePipeline.Formats.Weights;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Training;

/// <summary>Narrows an edge network by dropping whole channels, as Li et al. (2017) do. What is left must be trained again.</summary>
internal static class Pruning
{
    /// <summary>Whether <paramref name="narrow"/> has the layers of <paramref name="wide"/>, and none of them with more channels.</summary>
    public static bool CanNarrow(NetworkSpec wide, NetworkSpec narrow) =>
        narrow with { Backbone = wide.Backbone, Width = wide.Width } == wide
        && Enumerable.Range(0, wide.Sides).All(stage => narrow.Convolutions(stage) == wide.Convolutions(stage) && narrow.Channels(stage) <= wide.Channels(stage));

    /// <summary>Each layer keeps the channels that have the largest weights into them and out of them. Weights that fit already do not change.</summary>
    public static Dictionary<string, Weight> Narrow(IReadOnlyDictionary<string, Weight> weights, NetworkSpec narrow)
    {
        var pruned = weights.ToDictionary();
        var layers = Enumerable.Range(0, narrow.Sides)
            .SelectMany(stage => Enumerable.Range(0, narrow.Convolutions(stage)).Select(index => (Stage: stage, Name: $"stages.{stage}.{index}")))
            .ToArray();
        foreach (var (position, (stage, name)) in layers.Index())
        {
            var next = layers.Skip(position + 1).Take(1).ToArray();
            var readers = next.Select(layer => $"{layer.Name}.weight").ToList();
            if (next.All(layer => layer.Stage != stage))
            {
                readers.Add($"sides.{stage}.weight");
            }

            var kernels = pruned[$"{name}.weight"];
            int[] kept = [.. Enumerable.Range(0, (int)kernels.Shape[0])
                .OrderByDescending(channel => Energy(Outputs(kernels, [channel])) * readers.Sum(reader => Energy(Inputs(pruned[reader], [channel]))))
                .Take(narrow.Channels(stage))
                .Order()];
            pruned[$"{name}.weight"] = Outputs(kernels, kept);
            pruned[$"{name}.bias"] = Outputs(pruned[$"{name}.bias"], kept);

            // A sum over fewer channels is smaller, and the signal would fade from layer to layer.
            var gain = MathF.Sqrt((float)kernels.Shape[0] / kept.Length);
            foreach (var reader in readers)
            {
                var fewer = Inputs(pruned[reader], kept);
                pruned[reader] = new Weight(fewer.Shape, Array.ConvertAll(fewer.Values, value => gain * value));
            }
        }

        return pruned;
    }

    private static double Energy(Weight weight) => weight.Values.Sum(value => (double)value * value);

    private static Weight Outputs(Weight weight, int[] kept)
    {
        var size = weight.Values.Length / (int)weight.Shape[0];
        return new Weight([kept.Length, .. weight.Shape[1..]], [.. kept.SelectMany(output => weight.Values.Skip(output * size).Take(size))]);
    }

    private static Weight Inputs(Weight weight, int[] kept)
    {
        var (outputs, inputs, taps) = ((int)weight.Shape[0], (int)weight.Shape[1], (int)(weight.Shape[2] * weight.Shape[3]));
        var values = Enumerable.Range(0, outputs).SelectMany(output => kept.SelectMany(input => weight.Values.Skip((output * inputs + input) * taps).Take(taps)));
        return new Weight([outputs, kept.Length, .. weight.Shape[2..]], [.. values]);
    }
}
