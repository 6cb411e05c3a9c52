using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Read;

/// <summary>Linear power and decibels.</summary>
internal static class Power
{
    // Small enough to stay in cache through several passes.
    private const int Block = 4096;

    /// <summary>In place. Power that is not positive and finite gives NaN.</summary>
    public static void ToDecibels(float[] values) => LargeArrays.InParts((values.Length + Block - 1) / Block, values.Length, (first, end) =>
    {
        for (var start = first * Block; start < end * Block; start += Block)
        {
            var block = values.AsSpan(start, Math.Min(Block, values.Length - start));
            TensorPrimitives.Log(block, block);
            TensorPrimitives.Multiply(block, 10 / MathF.Log(10), block);
            KeepFinite(block);
        }
    });

    /// <summary>NaN gives zero, as the archive pads.</summary>
    public static Raster FromDecibels(Raster decibels)
    {
        var power = new Raster(decibels.Rows, decibels.Columns);
        TensorPrimitives.Multiply(decibels.Values, MathF.Log(10) / 10, power.Values);
        TensorPrimitives.Exp<float>(power.Values, power.Values);
        TensorPrimitives.MaxNumber<float>(power.Values, 0, power.Values);
        return power;
    }

    /// <summary>Makes infinities NaN.</summary>
    public static void KeepFinite(Span<float> values)
    {
        foreach (ref var vector in MemoryMarshal.Cast<float, Vector<float>>(values))
        {
            vector = Vector.ConditionalSelect(Vector.IsFinite(vector), vector, new Vector<float>(float.NaN));
        }

        foreach (ref var value in values[^(values.Length % Vector<float>.Count)..])
        {
            value = float.IsFinite(value) ? value : float.NaN;
        }
    }

    public static bool AnyNegative(ReadOnlySpan<float> values) => MemoryMarshal.Cast<float, uint>(values).ContainsAnyInRange(0x8000_0001, 0xff80_0000);

    /// <summary>Whether every measurement is from 1 to 400. As power that is 26 dB, less than speckle alone spans.</summary>
    public static bool LooksLikeDecibels(float[] values) =>
        Array.TrueForAll(values, value => value is 0 or (>= 1 and < 400) || !float.IsFinite(value)) && Array.Exists(values, value => value is > 10 and < 400);

    /// <summary>The least and greatest values that are not NaN. TensorPrimitives' MinNumber and MaxNumber give NaN if any is.</summary>
    public static (float Low, float High) Range(ReadOnlySpan<float> values)
    {
        var (low, high) = (float.PositiveInfinity, float.NegativeInfinity);
        foreach (var value in values)
        {
            (low, high) = (value < low ? value : low, value > high ? value : high);
        }

        return (low, high);
    }

    /// <summary>Up to some 20,000 finite, non-zero values from all over the grid.</summary>
    public static IEnumerable<float> Sample(Raster grid) =>
        Spread.Indices(grid.Values.Length, 20_000).Select(index => grid.Values[index]).Where(value => float.IsFinite(value) && value != 0);

    public static float[] SortedSample(Raster grid) => [.. Sample(grid).Order()];
}
