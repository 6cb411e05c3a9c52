using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Pipeline.Detect.Segmenters;

namespace IcePipeline.Models;

/// <summary>Published weights for part of a segmenter: a torchvision ResNet's, or DRUNet's.</summary>
internal static class PretrainedParts
{
    /// <exception cref="UnusableInputException">The file holds neither part whole, at this network's width.</exception>
    public static Safetensors Read(string name, byte[] bytes, SegmenterSpec spec)
    {
        var given = ModelImport.ReadWeights(name, bytes);
        foreach (var prefix in (string[])[ResNet.Prefix, DrUnet.Prefix])
        {
            var part = spec.Weights().Where(weight => weight.Name.StartsWith(prefix, StringComparison.Ordinal))
                .ToDictionary(weight => weight.Name, weight => Fitted(given.GetValueOrDefault(weight.Name[prefix.Length..]), weight.Shape));
            if (part.Count > 0 && part.Values.All(weight => weight is not null))
            {
                return new Safetensors(part.ToDictionary(entry => entry.Key, entry => entry.Value!), new Dictionary<string, string>());
            }
        }

        throw new UnusableInputException($"{name}: it holds neither the whole ResNet nor the whole DRUNet of {spec}. Published weights need a width of 1.");
    }

    /// <summary>A grey picture gives each colour the same value, so a first layer for three colours is summed over them.</summary>
    private static Weight? Fitted(Weight? weight, long[] shape)
    {
        if (weight?.Shape is [var outputs, 3, 7, 7] && shape.SequenceEqual([outputs, 1, 7, 7]))
        {
            const int taps = 49;
            return new Weight(shape, [.. weight.Values.Chunk(3 * taps).SelectMany(kernel => Enumerable.Range(0, taps).Select(tap => kernel[tap] + kernel[taps + tap] + kernel[2 * taps + tap]))]);
        }

        return weight is not null && weight.Shape.SequenceEqual(shape) && Array.TrueForAll(weight.Values, float.IsFinite) ? weight : null;
    }
}
