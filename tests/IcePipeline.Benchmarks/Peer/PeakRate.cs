using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IcePipeline.Benchmarks.Peer;

/// <summary>The machine's peak in single precision: independent fused multiply-adds in registers, on every core.</summary>
internal static class PeakRate
{
    private const int Rounds = 20_000_000;

    // Enough to keep two pipes full at a latency of five cycles.
    private const int Chains = 12;

    public static double MeasureGflops() => Enumerable.Range(0, 8).Max(_ =>
    {
        Thread[] threads = [.. Enumerable.Range(0, Environment.ProcessorCount).Select(core => new Thread(() => Spin(core)))];
        var clock = Stopwatch.StartNew();
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
        var lanes = Vector512.IsHardwareAccelerated ? Vector512<float>.Count : Vector<float>.Count;
        return 2e-9 * lanes * Chains * Rounds * threads.Length / clock.Elapsed.TotalSeconds;
    });

    private static float Spin(float seed) => Vector512.IsHardwareAccelerated ? Wide(seed) : Narrow(seed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float Wide(float seed)
    {
        var step = Vector512.Create(seed + 0.5f);
        Vector512<float> a = step, b = a + a, c = b + a, d = c + a, e = d + a, f = e + a, g = f + a, h = g + a, i = h + a, j = i + a, k = j + a, l = k + a;
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c, d, e, f) = (Add(a, step), Add(b, step), Add(c, step), Add(d, step), Add(e, step), Add(f, step));
            (g, h, i, j, k, l) = (Add(g, step), Add(h, step), Add(i, step), Add(j, step), Add(k, step), Add(l, step));
        }

        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<float> Add(Vector512<float> sum, Vector512<float> step) => Vector512.FusedMultiplyAdd(step, step, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static float Narrow(float seed)
    {
        var step = Vector.Create(seed + 0.5f);
        Vector<float> a = step, b = a + a, c = b + a, d = c + a, e = d + a, f = e + a, g = f + a, h = g + a, i = h + a, j = i + a, k = j + a, l = k + a;
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c, d, e, f) = (Add(a, step), Add(b, step), Add(c, step), Add(d, step), Add(e, step), Add(f, step));
            (g, h, i, j, k, l) = (Add(g, step), Add(h, step), Add(i, step), Add(j, step), Add(k, step), Add(l, step));
        }

        return Vector.Sum(a + b + c + d + e + f + g + h + i + j + k + l);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector<float> Add(Vector<float> sum, Vector<float> step) => Vector.FusedMultiplyAdd(step, step, sum);
    }
}
