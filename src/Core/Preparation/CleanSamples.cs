using System.Numerics.Tensors;
using IcePipeline.Imaging;

namespace IcePipeline.Preparation;

/// <summary>A frame's samples with their corrections, which are made a trace at a time so that the frame is never copied.</summary>
/// <param name="Raw">One row a trace.</param>
internal sealed record CleanSamples(Grid Raw)
{
    /// <summary>The bins at each trace's ends that are read as NaN.</summary>
    public (int Top, int Bottom)[]? Padded { get; init; }

    /// <summary>Whether grey levels are turned upside down.</summary>
    public bool Inverted { get; init; }

    /// <summary>Levels to take away, each at its bin plus the trace's shift.</summary>
    public ((int Bin, float Level)[] At, float[] ShiftBins)? Lines { get; init; }

    public int Traces => Raw.Rows;

    public int Bins => Raw.Columns;

    /// <summary>One sample, masked and inverted, but with any line still in it.</summary>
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
        if ((top, bottom) == (0, 0) && !Inverted && Lines is null)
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

        foreach (var (bin, level) in Lines?.At ?? [])
        {
            if (bin + (int)Lines!.Value.ShiftBins[trace] is >= 0 and var stored && stored < Bins)
            {
                scratch[stored] -= level;
            }
        }

        return scratch;
    }
}
