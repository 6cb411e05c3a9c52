namespace IcePipeline.Pipeline.Prepare;

/// <summary>One reflector in one frame. Its arrays run from <paramref name="FirstTrace"/>, a value a trace.</summary>
/// <param name="Bins">The pick, as a fractional bin of the source file; NaN in a gap that was not bridged.</param>
/// <param name="Confidence">From 0 to 1.</param>
/// <param name="Bridged">True where the pick was interpolated across a short gap rather than seen.</param>
internal sealed record TracedLayer(int FirstTrace, float[] Bins, float[] Confidence, bool[] Bridged)
{
    public int EndTrace => FirstTrace + Bins.Length;

    public float BinAt(int trace) => trace >= FirstTrace && trace < EndTrace ? Bins[trace - FirstTrace] : float.NaN;
}
