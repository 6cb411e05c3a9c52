using IcePipeline.Methods.Sounder;

namespace IcePipeline.Methods.Subsurface;

/// <summary>One trace's classes, by the first and last bins of its layers and of its bedrock. NaN is for what it lacks.</summary>
internal readonly record struct Strata(float Surface, float LayersEnd, float Bed, float BedrockEnd)
{
    public static IReadOnlyList<string> ClassNames { get; } = ["free_space", "layers", "bedrock", "noise"];

    /// <summary>The order in which a trace meets the classes.</summary>
    private static ReadOnlySpan<IceClass> Order => [IceClass.FreeSpace, IceClass.Layers, IceClass.Noise, IceClass.Bedrock, IceClass.Noise];

    /// <param name="curves">The surface, the end of the layers, the bed and the end of the bedrock, or the first few of these.</param>
    public static Strata At(IReadOnlyList<float[]> curves, int trace)
    {
        float Bin(int curve) => curve < curves.Count ? curves[curve][trace] : float.NaN;
        return new Strata(Bin(0), Bin(1), Bin(2), Bin(3));
    }

    public static float[][] Curves(IReadOnlyList<Strata> traces) =>
    [
        [.. traces.Select(trace => trace.Surface)], [.. traces.Select(trace => trace.LayersEnd)],
        [.. traces.Select(trace => trace.Bed)], [.. traces.Select(trace => trace.BedrockEnd)],
    ];

    /// <summary>The strata that agree best with a trace's classes, which may be out of order. Any class may be missing.</summary>
    /// <param name="weights">What each pixel counts for.</param>
    public static Strata Fit(ReadOnlySpan<float> classes, ReadOnlySpan<float> weights)
    {
        // best[row, zone] is the most that the rows before this one can score, with none of them in a later zone.
        var best = new float[classes.Length + 1, Order.Length];
        for (var row = 0; row < classes.Length; row++)
        {
            for (var zone = 0; zone < Order.Length; zone++)
            {
                var staying = best[row, zone] + (classes[row] == (float)Order[zone] ? weights[row] : 0);
                best[row + 1, zone] = zone == 0 ? staying : Math.Max(staying, best[row + 1, zone - 1]);
            }
        }

        var starts = new int[Order.Length];
        for (int zone = Order.Length - 1, row = classes.Length; zone > 0; zone--)
        {
            while (best[row, zone] > best[row, zone - 1])
            {
                row--;
            }

            starts[zone] = row;
        }

        var (hasLayers, hasBedrock) = (starts[2] > starts[1], starts[4] > starts[3]);
        return new Strata(
            starts[1] < classes.Length && (hasLayers || hasBedrock) ? starts[1] : float.NaN,
            hasLayers ? starts[2] - 1 : float.NaN,
            hasBedrock ? starts[3] : float.NaN,
            hasBedrock ? starts[4] - 1 : float.NaN);
    }

    /// <summary>With no surface, a trace is noise throughout.</summary>
    public IceClass ClassAt(int bin) =>
        bin < Nearest(Surface) ? IceClass.FreeSpace
        : bin >= Nearest(Bed) && bin <= Nearest(float.IsNaN(BedrockEnd) ? Bed : BedrockEnd) ? IceClass.Bedrock
        : bin >= Nearest(Surface) && bin <= Nearest(LayersEnd) ? IceClass.Layers
        : IceClass.Noise;

    /// <summary>Each run of one class, from the top down.</summary>
    public IEnumerable<(IceClass Class, int FirstBin, int Bins)> Extents(int bins)
    {
        for (int first = 0, end = 1; first < bins; end++)
        {
            if (end == bins || ClassAt(end) != ClassAt(first))
            {
                yield return (ClassAt(first), first, end - first);
                first = end;
            }
        }
    }

    private static float Nearest(float bin) => MathF.Floor(bin + 0.5f);
}
