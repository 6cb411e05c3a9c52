using IcePipeline.Models;
using IcePipeline.Numerics;

namespace IcePipeline.Networks.Architectures;

internal static class InitialWeights
{
    /// <summary>
    /// He's initialisation for the trunk, quiet sides, joins that at first pass their side unchanged, and an even fusion.
    /// Each layer has a stream of its own, so networks that are compared begin with the same trunk.
    /// </summary>
    public static Dictionary<string, Weight> Draw(NetworkSpec spec, int seed) => spec.Weights().ToDictionary(weight => weight.Name, weight =>
    {
        var (name, shape) = weight;
        var random = new SeededRandom(name.Aggregate((ulong)seed, (stream, letter) => SeededRandom.Derive(stream, letter)));
        var count = (int)shape.Aggregate((product, size) => product * size);
        var inputs = count / shape[0];
        double Value(int index) => name.Split('.') switch
        {
            [.., "bias"] => 0,
            ["stages", ..] => random.Normal() * Math.Sqrt(2.0 / inputs),
            ["sides", ..] => random.Normal() * 0.3 / Math.Sqrt(inputs),
            ["joins", ..] => index == 0 ? 1 : 0,
            _ => 1 / Math.Sqrt(inputs),
        };
        return new Weight(shape, [.. Enumerable.Range(0, count).Select(index => (float)Value(index))]);
    });
}
