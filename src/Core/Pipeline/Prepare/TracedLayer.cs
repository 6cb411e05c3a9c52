namespace IcePipeline.Pipeline.Prepare;

/// <summary>One reflector in one frame. Its arrays run from <paramref name="FirstTrace"/>, a value a trace.</summary>
/// <param name="Bins">The pick, as a fractional bin of the source file; NaN in a gap that was not bridged.</param>
/// <param name="Confidence">From 0 to 1.</param>
/// <param name="Bridged">True where the pick was interpolated across a short gap rather than seen.</param>
internal sealed record TracedLayer(int FirstTrace, float[] Bins, float[] Confidence, bool[] Bridged)
{
    /// <summary>True where a person placed the pick; null if the model placed them all.</summary>
    public bool[]? Drawn { get; init; }

    public int EndTrace => FirstTrace + Bins.Length;

    public float BinAt(int trace) => trace >= FirstTrace && trace < EndTrace ? Bins[trace - FirstTrace] : float.NaN;

    /// <summary>The picks from one trace up to, not including, another.</summary>
    public TracedLayer Part(int firstTrace, int endTrace)
    {
        var part = (firstTrace - FirstTrace)..(endTrace - FirstTrace);
        return new TracedLayer(firstTrace, Bins[part], Confidence[part], Bridged[part]) { Drawn = Drawn?[part] };
    }
}
