using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Networks.Wavelets;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Networks.Simd;

/// <summary>All of an edge network that follows its trunk. It is linear, so each side is weighed while it is small, and then added to one map.</summary>
internal sealed class SideFusion(NetworkSpec spec, IReadOnlyDictionary<string, Weight> weights)
{
    private readonly float[][] _filters = [Backwards(WaveletFilters.LowPass(spec.Wavelet)), Backwards(WaveletFilters.HighPass(spec.Wavelet))];

    public Raster Fuse(Raster picture, Raster[] sides)
    {
        var (fuse, fused) = (weights["fuse.weight"].Values, new Raster(picture.Rows, picture.Columns));
        TensorPrimitives.Multiply(sides[0].Values, fuse[0], fused.Values);
        TensorPrimitives.Add(fused.Values, weights["fuse.bias"].Values[0], fused.Values);
        var transformed = picture;
        for (var stage = 1; stage < sides.Length; stage++)
        {
            var joined = sides[stage];
            if (spec.Architecture != Architecture.MsCnn)
            {
                var bands = Transform(spec.Architecture == Architecture.SkipWaveNet ? sides[stage - 1] : transformed);
                (transformed, joined) = (bands[0], Mix($"joins.{stage - 1}", [sides[stage], .. bands[1..]]));
            }

            AddEnlarged(joined, 1 << stage, fuse[stage], fused);
        }

        return fused;
    }

    private static float[] Backwards(double[] filter) => [.. Enumerable.Reverse(filter).Select(tap => (float)tap)];

    /// <summary>Where bilinear enlargement takes a pixel from: the nearer end's place, the other's, and the other's share.</summary>
    private static (int First, int Second, float Share) Between(int place, int scale, int length)
    {
        var source = Math.Max(0, (place + 0.5f) / scale - 0.5f);
        return ((int)source, Math.Min(length - 1, (int)source + 1), source - (int)source);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddEnlarged(Raster small, int scale, float weight, Raster sum)
    {
        var columns = Enumerable.Range(0, sum.Columns).Select(column => Between(column, scale, small.Columns)).ToArray();
        var wide = new Raster(small.Rows, sum.Columns);
        for (var row = 0; row < small.Rows; row++)
        {
            var from = small.Row(row);
            var to = wide.Row(row);
            for (var column = 0; column < columns.Length; column++)
            {
                var (first, second, share) = columns[column];
                to[column] = from[first] + share * (from[second] - from[first]);
            }
        }

        for (var row = 0; row < sum.Rows; row++)
        {
            var (first, second, share) = Between(row, scale, small.Rows);
            TensorPrimitives.MultiplyAdd(wide.Row(first), weight * (1 - share), sum.Row(row), sum.Row(row));
            TensorPrimitives.MultiplyAdd(wide.Row(second), weight * share, sum.Row(row), sum.Row(row));
        }
    }

    private Raster Mix(string layer, Raster[] maps)
    {
        var mixed = new Raster(maps[0].Rows, maps[0].Columns);
        Array.Fill(mixed.Values, weights[$"{layer}.bias"].Values[0]);
        foreach (var (map, weight) in maps.Zip(weights[$"{layer}.weight"].Values))
        {
            TensorPrimitives.MultiplyAdd(map.Values, weight, mixed.Values, mixed.Values);
        }

        return mixed;
    }

    /// <summary>The four bands of <see cref="WaveletTransform"/>, in its order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Raster[] Transform(Raster map)
    {
        var taps = _filters[0].Length;
        var (rows, columns) = (WaveletTransform.Sources(map.Rows, taps, Extension.SymmetricHalved), WaveletTransform.Sources(map.Columns, taps, Extension.SymmetricHalved));
        Raster[] bands = [.. Enumerable.Range(0, 4).Select(_ => new Raster((map.Rows + 1) / 2, (map.Columns + 1) / 2))];
        var (line, phases) = (new float[map.Columns], new Raster(2, columns.Length / 2));
        for (var row = 0; row < bands[0].Rows; row++)
        {
            for (var down = 0; down < 2; down++)
            {
                Array.Clear(line);
                for (var tap = 0; tap < taps; tap++)
                {
                    TensorPrimitives.MultiplyAdd(map.Row((int)rows[2 * row + tap]), _filters[down][tap], line, line);
                }

                // With even and odd samples apart, a filter that steps by two is a sum of whole rows too.
                for (var at = 0; at < phases.Columns; at++)
                {
                    (phases[0, at], phases[1, at]) = (line[columns[2 * at]], line[columns[2 * at + 1]]);
                }

                for (var across = 0; across < 2; across++)
                {
                    var band = bands[2 * across + down].Row(row);
                    for (var tap = 0; tap < taps; tap++)
                    {
                        TensorPrimitives.MultiplyAdd(phases.Row(tap % 2).Slice(tap / 2, band.Length), _filters[across][tap], band, band);
                    }
                }
            }
        }

        return bands;
    }
}
