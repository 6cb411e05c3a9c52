using System.Runtime.CompilerServices;
using IcePipeline.Formats.Weights;

namespace IcePipeline.Networks.Simd;

/// <summary>
/// A 3 × 3 convolution and its rectifier by F(4 × 4, 3 × 3) of Lavin and Gray (2016): a tile of 16 outputs costs 36 products
/// for each pair of channels, in place of 144. Channels are padded with zeros to whole vectors.
/// </summary>
internal sealed unsafe class WinogradLayer<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    private const int Side = 6, Points = Side * Side;

    // With two vectors of outputs, six tiles keep twelve sums in registers: as many as AVX2 has room for.
    private const int TilesAtOnce = 6;

    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private static readonly double[][] KernelTransform =
        [[1 / 4.0, 0, 0], [-1 / 6.0, -1 / 6.0, -1 / 6.0], [-1 / 6.0, 1 / 6.0, -1 / 6.0], [1 / 24.0, 1 / 12.0, 1 / 6.0], [1 / 24.0, -1 / 12.0, 1 / 6.0], [0, 0, 1]];

    private readonly int _inputs;
    private readonly AlignedFloats _kernels, _bias;

    public WinogradLayer(Weight kernels, Weight bias)
    {
        var (outputs, inputs) = ((int)kernels.Shape[0], (int)kernels.Shape[1]);
        (Outputs, _inputs) = (Padded(outputs), Padded(inputs));
        (_kernels, _bias) = (new AlignedFloats((long)Points * _inputs * Outputs), new AlignedFloats(Outputs));
        bias.Values.CopyTo(new Span<float>(_bias.Start, Outputs));
        Pack(kernels.Values, outputs, inputs);
    }

    public int Outputs { get; }

    // Wide layers take more tiles together, since each group has to fetch all their kernels again.
    private int GroupTiles => TilesAtOnce * (Outputs <= 32 ? 2 : Outputs <= 128 ? 4 : 12);

    public static int Padded(int channels) => (channels + TLanes.Count - 1) / TLanes.Count * TLanes.Count;

    /// <summary>The input's margin must be clear. The output's is not.</summary>
    [MethodImpl(Hot)]
    public void Run(Features input, Features output, AlignedFloats scratch)
    {
        // The extra line keeps a tile's 36 points out of one set of the cache.
        var (spreadStride, productStride) = (GroupTiles * _inputs + 16, GroupTiles * Outputs + 16);
        var spread = scratch.Reserve(Points * (spreadStride + productStride + (long)TLanes.Count));
        var products = spread + Points * spreadStride;
        var half = products + Points * productStride;
        for (int first = 0, tiles = input.TilesDown * input.TilesAcross; first < tiles; first += GroupTiles)
        {
            var count = Math.Min(GroupTiles, tiles - first);
            for (var tile = 0; tile < count; tile++)
            {
                var (down, across) = Math.DivRem(first + tile, input.TilesAcross);
                SpreadTile(input.At(Features.Tile * down - 1, Features.Tile * across - 1), input.RowStride, half, spread + tile * _inputs, spreadStride);
            }

            for (var point = 0; point < Points; point++)
            {
                Multiply(spread + point * spreadStride, _kernels.Start + (long)point * _inputs * Outputs, products + point * productStride, count);
            }

            for (var tile = 0; tile < count; tile++)
            {
                var (down, across) = Math.DivRem(first + tile, input.TilesAcross);
                GatherTile(products + tile * Outputs, productStride, half, output.At(Features.Tile * down, Features.Tile * across), output.RowStride);
            }
        }
    }

    /// <summary>Six samples times Bᵀ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Spread(float* from, nint step, float* to, nint toStep)
    {
        TVector d1 = TLanes.Load(from + step), d2 = TLanes.Load(from + 2 * step), d3 = TLanes.Load(from + 3 * step), d4 = TLanes.Load(from + 4 * step);
        TVector even = TLanes.MultiplyAdd(TLanes.All(-4), d2, d4), odd = TLanes.MultiplyAdd(TLanes.All(-4), d1, d3);
        TVector evenStep = TLanes.Subtract(d4, d2), oddStep = TLanes.Subtract(d3, d1);
        TLanes.Store(TLanes.MultiplyAdd(TLanes.All(4), TLanes.Load(from), TLanes.Subtract(even, d2)), to);
        TLanes.Store(TLanes.Add(even, odd), to + toStep);
        TLanes.Store(TLanes.Subtract(even, odd), to + 2 * toStep);
        TLanes.Store(TLanes.MultiplyAdd(TLanes.All(2), oddStep, evenStep), to + 3 * toStep);
        TLanes.Store(TLanes.MultiplyAdd(TLanes.All(-2), oddStep, evenStep), to + 4 * toStep);
        TLanes.Store(TLanes.MultiplyAdd(TLanes.All(-4), oddStep, TLanes.Subtract(TLanes.Load(from + 5 * step), d3)), to + 5 * toStep);
    }

    /// <summary>Six products times Aᵀ, plus the bias, and no lower than the floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(float* from, nint step, float* to, nint toStep, TVector bias, TVector floor)
    {
        TVector m1 = TLanes.Load(from + step), m2 = TLanes.Load(from + 2 * step), m3 = TLanes.Load(from + 3 * step), m4 = TLanes.Load(from + 4 * step);
        m1 = TLanes.Add(m1, bias);
        TVector nearSum = TLanes.Add(m1, m2), nearStep = TLanes.Subtract(m1, m2), farSum = TLanes.Add(m3, m4), farStep = TLanes.Subtract(m3, m4);
        TLanes.Store(TLanes.Max(floor, TLanes.Add(TLanes.Add(TLanes.Load(from), nearSum), farSum)), to);
        TLanes.Store(TLanes.Max(floor, TLanes.MultiplyAdd(TLanes.All(2), farStep, nearStep)), to + toStep);
        TLanes.Store(TLanes.Max(floor, TLanes.MultiplyAdd(TLanes.All(4), farSum, nearSum)), to + 2 * toStep);
        TLanes.Store(TLanes.Max(floor, TLanes.MultiplyAdd(TLanes.All(8), farStep, TLanes.Add(nearStep, TLanes.Load(from + 5 * step)))), to + 3 * toStep);
    }

    /// <summary>Six tiles by two vectors of outputs.</summary>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void MultiplyTwo(float* tiles, nint inputs, float* kernels, float* sums, nint outputs)
    {
        TVector a0 = default, a1 = default, a2 = default, a3 = default, a4 = default, a5 = default;
        TVector b0 = default, b1 = default, b2 = default, b3 = default, b4 = default, b5 = default;
        for (float* upper = tiles, lower = tiles + 3 * inputs, end = tiles + inputs; upper < end; upper++, lower++, kernels += 2 * TLanes.Count)
        {
            TVector left = TLanes.Load(kernels), right = TLanes.Load(kernels + TLanes.Count);
            Accumulate(upper[0], left, right, ref a0, ref b0);
            Accumulate(upper[inputs], left, right, ref a1, ref b1);
            Accumulate(upper[2 * inputs], left, right, ref a2, ref b2);
            Accumulate(lower[0], left, right, ref a3, ref b3);
            Accumulate(lower[inputs], left, right, ref a4, ref b4);
            Accumulate(lower[2 * inputs], left, right, ref a5, ref b5);
        }

        StoreDown(sums, outputs, a0, a1, a2, a3, a4, a5);
        StoreDown(sums + TLanes.Count, outputs, b0, b1, b2, b3, b4, b5);
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static void MultiplyOne(float* tiles, nint inputs, float* kernels, float* sums, nint outputs)
    {
        TVector a0 = default, a1 = default, a2 = default, a3 = default, a4 = default, a5 = default;
        for (float* upper = tiles, lower = tiles + 3 * inputs, end = tiles + inputs; upper < end; upper++, lower++, kernels += TLanes.Count)
        {
            var kernel = TLanes.Load(kernels);
            a0 = TLanes.MultiplyAdd(kernel, TLanes.All(upper[0]), a0);
            a1 = TLanes.MultiplyAdd(kernel, TLanes.All(upper[inputs]), a1);
            a2 = TLanes.MultiplyAdd(kernel, TLanes.All(upper[2 * inputs]), a2);
            a3 = TLanes.MultiplyAdd(kernel, TLanes.All(lower[0]), a3);
            a4 = TLanes.MultiplyAdd(kernel, TLanes.All(lower[inputs]), a4);
            a5 = TLanes.MultiplyAdd(kernel, TLanes.All(lower[2 * inputs]), a5);
        }

        StoreDown(sums, outputs, a0, a1, a2, a3, a4, a5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(float sample, TVector left, TVector right, ref TVector leftSum, ref TVector rightSum)
    {
        var samples = TLanes.All(sample);
        leftSum = TLanes.MultiplyAdd(samples, left, leftSum);
        rightSum = TLanes.MultiplyAdd(samples, right, rightSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreDown(float* to, nint step, TVector v0, TVector v1, TVector v2, TVector v3, TVector v4, TVector v5)
    {
        TLanes.Store(v0, to);
        TLanes.Store(v1, to + step);
        TLanes.Store(v2, to + 2 * step);
        TLanes.Store(v3, to + 3 * step);
        TLanes.Store(v4, to + 4 * step);
        TLanes.Store(v5, to + 5 * step);
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void SpreadTile(float* corner, nint rowStride, float* half, float* spread, nint pointStride)
    {
        for (nint channel = 0, inputs = _inputs; channel < inputs; channel += TLanes.Count)
        {
            for (nint row = 0; row < Side; row++)
            {
                Spread(corner + row * rowStride + channel, inputs, half + row * Side * TLanes.Count, TLanes.Count);
            }

            for (nint column = 0; column < Side; column++)
            {
                Spread(half + column * TLanes.Count, Side * TLanes.Count, spread + column * pointStride + channel, Side * pointStride);
            }
        }
    }

    /// <summary>A last block of tiles reads, and writes, past the group's count; nothing looks at those sums.</summary>
    [MethodImpl(Hot)]
    private void Multiply(float* spread, float* kernels, float* products, int tiles)
    {
        for (var output = 0; output < Outputs; output += 2 * TLanes.Count)
        {
            for (var tile = 0; tile < tiles; tile += TilesAtOnce)
            {
                if (Outputs - output > TLanes.Count)
                {
                    MultiplyTwo(spread + tile * _inputs, _inputs, kernels + output * _inputs, products + tile * Outputs + output, Outputs);
                }
                else
                {
                    MultiplyOne(spread + tile * _inputs, _inputs, kernels + output * _inputs, products + tile * Outputs + output, Outputs);
                }
            }
        }
    }

    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private void GatherTile(float* products, nint pointStride, float* half, float* corner, nint rowStride)
    {
        for (nint channel = 0, outputs = Outputs; channel < outputs; channel += TLanes.Count)
        {
            for (nint column = 0; column < Side; column++)
            {
                Gather(products + column * pointStride + channel, Side * pointStride, half + column * TLanes.Count, Side * TLanes.Count, default, TLanes.All(float.NegativeInfinity));
            }

            var bias = TLanes.Load(_bias.Start + channel);
            for (nint row = 0; row < Features.Tile; row++)
            {
                Gather(half + row * Side * TLanes.Count, TLanes.Count, corner + row * rowStride + channel, outputs, bias, default);
            }
        }
    }

    /// <summary>Each kernel becomes G g Gᵀ. For each point they lie in panels of two vectors of outputs, input by input, as <see cref="Multiply"/> reads them.</summary>
    [MethodImpl(Hot)]
    private void Pack(float[] kernels, int outputs, int inputs)
    {
        var taps = new double[9];
        for (var point = 0; point < Points; point++)
        {
            for (var tap = 0; tap < taps.Length; tap++)
            {
                taps[tap] = KernelTransform[point / Side][tap / 3] * KernelTransform[point % Side][tap % 3];
            }

            for (var output = 0; output < outputs; output++)
            {
                var panel = output - output % (2 * TLanes.Count);
                var width = Math.Min(2 * TLanes.Count, Outputs - panel);
                var to = _kernels.Start + ((long)point * Outputs + panel) * _inputs + (output - panel);
                for (var input = 0; input < inputs; input++)
                {
                    var kernel = kernels.AsSpan((output * inputs + input) * taps.Length, taps.Length);
                    var sum = 0.0;
                    for (var tap = 0; tap < taps.Length; tap++)
                    {
                        sum += taps[tap] * kernel[tap];
                    }

                    to[input * width] = (float)sum;
                }
            }
        }
    }
}
