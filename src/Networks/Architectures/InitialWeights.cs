using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;

namespace IcePipeline.Networks.Architectures;

internal static class InitialWeights
{
    /// <summary>
    /// He's initialisation for the trunk, quiet sides, joins and residual blocks that at first pass their input on, and an even fusion.
    /// Each layer has a stream of its own, so networks that are compared begin with the same trunk.
    /// </summary>
    public static Dictionary<string, Weight> Draw(INetworkSpec spec, int seed) => spec.Weights().ToDictionary(weight => weight.Name, weight =>
    {
        var (name, shape) = weight;
        var random = new SeededRandom(name.Aggregate((ulong)seed, (stream, letter) => SeededRandom.Derive(stream, letter)));
        var count = (int)shape.Aggregate((product, size) => product * size);
        var (inputs, parts) = (count / shape[0], name.Split('.'));
        double Value(int index) => parts switch
        {
            [.., SegmenterSpec.Classifier, "bias"] when spec is SegmenterSpec { Head: SegmenterHead.Counting } => -3,
            [.., "bias" or "running_mean"] or [.., "bn3", "weight"] => 0,
            _ when shape.Length == 1 => 1,
            ["sides", ..] or [.., SegmenterSpec.Classifier, _] => random.Normal() * 0.3 / Math.Sqrt(inputs),

            // In small crops the outer taps of an atrous kernel meet only padding, and would bring their first values to a whole frame.
            ["aspp", var branch, ..] when branch.StartsWith("rate", StringComparison.Ordinal) => index % 9 == 4 ? random.Normal() * Math.Sqrt(2.0 / shape[1]) : 0,
            ["joins", ..] => index == 0 ? 1 : 0,
            ["fuse", ..] => 1 / Math.Sqrt(inputs),
            ["denoiser", .., "res", "2", _] => random.Normal() * 0.1 / Math.Sqrt(inputs),
            ["denoiser", ..] => random.Normal() * 0.7 / Math.Sqrt(inputs),
            _ => random.Normal() * Math.Sqrt(2.0 / inputs),
        };
        return new Weight(shape, [.. Enumerable.Range(0, count).Select(index => (float)Value(index))]);
    });
}
