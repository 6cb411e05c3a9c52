using System.Numerics.Tensors;
using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>A frame's samples with their corrections, which are made a trace at a time so that the frame is never copied.</summary>
/// <param name="Raw">One row a trace.</param>
internal sealed record CleanSamples(Raster Raw)
{
    /// <summary>The bins at each trace's ends that are read as NaN.</summary>
    public (int Top, int Bottom)[]? Padded { get; init; }

    /// <summary>Whether grey levels are turned upside down.</summary>
    public bool Inverted { get; init; }

    /// <summary>The whole bins by which each trace of a compressed frame was moved down. Lines and leaks lie at their bin plus this.</summary>
    public float[]? ShiftBins { get; init; }

    /// <summary>The levels of faint lines, which are taken away.</summary>
    public (int Bin, float Level)[] Lines { get; init; } = [];

    /// <summary>Under a leak nothing can be seen, so a sample that does not outshine it is read as NaN.</summary>
    public (int Bin, float Ceiling)[] Leaks { get; init; } = [];

    public int Traces => Raw.Rows;

    public int Bins => Raw.Columns;

    public CleanSamples ShiftedAs(TimeAxis? time) =>
        this with { ShiftBins = time?.ShiftBins?.Select(shift => (float)Math.Round(shift)).ToArray() };

    public int Shift(int trace) => (int)(ShiftBins?[trace] ?? 0);

    /// <summary>As <see cref="Probe(long)"/>; NaN outside the trace.</summary>
    public float Probe(int trace, int bin) => bin >= 0 && bin < Bins ? Probe((long)trace * Bins + bin) : float.NaN;

    /// <summary>One sample, masked and inverted, but with any line or leak still in it.</summary>
    public float Probe(long index)
    {
        var (trace, bin) = Math.DivRem((int)index, Bins);
        var masked = Padded is not null && (bin < Padded[trace].Top || bin >= Bins - Padded[trace].Bottom);
        return masked ? float.NaN : Inverted ? 255 - Raw.Values[index] : Raw.Values[index];
    }

    /// <param name="scratch">A trace long; the result may lie in it.</param>
    public ReadOnlySpan<float> Trace(int trace, Span<float> scratch)
    {
        var (top, bottom) = Padded?[trace] ?? (0, 0);
        if ((top, bottom) == (0, 0) && !Inverted && Lines.Length + Leaks.Length == 0)
        {
            return Raw.Row(trace);
        }

        Raw.Row(trace).CopyTo(scratch);
        scratch[..top].Fill(float.NaN);
        scratch[^bottom..].Fill(float.NaN);
        if (Inverted)
        {
            TensorPrimitives.Subtract(255, scratch, scratch);
        }

        foreach (var (bin, ceiling) in Leaks)
        {
            if (bin + Shift(trace) is >= 0 and var stored && stored < Bins && scratch[stored] <= ceiling)
            {
                scratch[stored] = float.NaN;
            }
        }

        foreach (var (bin, level) in Lines)
        {
            if (bin + Shift(trace) is >= 0 and var stored && stored < Bins)
            {
                scratch[stored] -= level;
            }
        }

        return scratch;
    }
}
