using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Networks.Simd;

/// <summary>An edge network's VGG trunk, from a picture to each stage's side output. Many threads may use it at once.</summary>
internal sealed unsafe class SimdTrunk<TLanes, TVector>
    where TLanes : struct, ILanes<TVector>
    where TVector : unmanaged
{
    // The first stage's features are the largest by far, so they are made and used a band at a time, and stay in the cache.
    private const int BandRows = 12;

    private const int Taps = 9;

    private readonly int _firstChannels;
    private readonly AlignedFloats _firstKernels;
    private readonly Stage[] _stages;
    private readonly ConcurrentStack<Workspace> _idle = [];

    public SimdTrunk(NetworkSpec spec, IReadOnlyDictionary<string, Weight> weights)
    {
        _firstChannels = WinogradLayer<TLanes, TVector>.Padded(spec.Channels(0));
        _firstKernels = new AlignedFloats((Taps + 1) * _firstChannels);
        for (var channel = 0; channel < spec.Channels(0); channel++)
        {
            for (var tap = 0; tap <= Taps; tap++)
            {
                _firstKernels.Start[tap * _firstChannels + channel] = tap < Taps ? weights["stages.0.0.weight"].Values[channel * Taps + tap] : weights["stages.0.0.bias"].Values[channel];
            }
        }

        _stages = [.. Enumerable.Range(0, spec.Sides).Select(stage =>
        {
            var layers = Enumerable.Range(0, spec.Convolutions(stage)).Skip(stage == 0 ? 1 : 0)
                .Select(index => new WinogradLayer<TLanes, TVector>(weights[$"stages.{stage}.{index}.weight"], weights[$"stages.{stage}.{index}.bias"])).ToArray();
            var side = new AlignedFloats(layers[0].Outputs);
            weights[$"sides.{stage}.weight"].Values.CopyTo(new Span<float>(side.Start, layers[0].Outputs));
            return new Stage(layers, side, weights[$"sides.{stage}.bias"].Values[0]);
        })];
    }

    public Raster[] Sides(Raster picture)
    {
        var room = _idle.TryPop(out var idle) ? idle : new Workspace();
        var sides = new Raster[_stages.Length];
        var (current, spare) = (room.Left, room.Right);
        var features = FirstStage(picture, room, current, sides[0] = new Raster(picture.Rows, picture.Columns));
        for (var stage = 1; stage < _stages.Length; stage++)
        {
            foreach (var layer in _stages[stage].Layers)
            {
                var output = new Features(spare, features.Rows, features.Columns, layer.Outputs);
                features.ClearMargin();
                layer.Run(features, output, room.Scratch);
                (features, current, spare) = (output, spare, current);
            }

            var pooled = Halved(spare, features.Rows, features.Columns, features.Channels);
            EndStage(_stages[stage], features, 0, sides[stage] = new Raster(features.Rows, features.Columns), pooled);
            (features, current, spare) = (pooled, spare, current);
        }

        _idle.Push(room);
        return sides;
    }

    private static Features Halved(AlignedFloats room, int rows, int columns, int channels) => new(room, (rows + 1) / 2, (columns + 1) / 2, channels);

    /// <summary>Gives the side output and the pooled features of rows that begin at <paramref name="top"/>. Nothing is below zero, so a clear margin pools as no margin would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EndStage(Stage stage, Features features, int top, Raster side, Features pooled)
    {
        features.ClearMargin();
        var (channels, down) = (features.Channels, features.RowStride);
        var mix = stage.Side.Start;
        for (var row = 0; row < features.Rows; row++)
        {
            var line = side.Row(top + row);
            var pixel = features.At(row, 0);
            for (var column = 0; column < line.Length; column++, pixel += channels)
            {
                TVector sum = default;
                for (var channel = 0; channel < channels; channel += TLanes.Count)
                {
                    sum = TLanes.MultiplyAdd(TLanes.Load(pixel + channel), TLanes.Load(mix + channel), sum);
                }

                line[column] = TLanes.Sum(sum) + stage.SideBias;
            }

            for (var column = 0; row % 2 == 0 && column < pooled.Columns; column++)
            {
                var to = pooled.At((top + row) / 2, column);
                for (float* from = features.At(row, 2 * column), end = from + channels; from < end; from += TLanes.Count, to += TLanes.Count)
                {
                    var upper = TLanes.Max(TLanes.Load(from), TLanes.Load(from + channels));
                    TLanes.Store(TLanes.Max(upper, TLanes.Max(TLanes.Load(from + down), TLanes.Load(from + down + channels))), to);
                }
            }
        }
    }

    private Features FirstStage(Raster picture, Workspace room, AlignedFloats pooledRoom, Raster side)
    {
        var padded = new Features(room.Picture, picture.Rows, picture.Columns, channels: 1);
        padded.ClearMargin();
        for (var row = 0; row < picture.Rows; row++)
        {
            picture.Row(row).CopyTo(new Span<float>(padded.At(row, 0), picture.Columns));
        }

        var pooled = Halved(pooledRoom, picture.Rows, picture.Columns, _firstChannels);
        for (var top = 0; top < picture.Rows; top += BandRows)
        {
            var rows = Math.Min(BandRows, picture.Rows - top);
            var (first, second) = (new Features(room.FirstBand, rows, picture.Columns, _firstChannels), new Features(room.SecondBand, rows, picture.Columns, _firstChannels));
            first.ClearMargin();
            for (var row = top > 0 ? -1 : 0; row <= rows && top + row < picture.Rows; row++)
            {
                FirstLayer(padded, top + row, first.At(row, 0));
            }

            _stages[0].Layers[0].Run(first, second, room.Scratch);
            EndStage(_stages[0], second, top, side, pooled);
        }

        return pooled;
    }

    /// <summary>One row of the convolution that has a single input, where Winograd's transforms would cost more than they save.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FirstLayer(Features picture, int row, float* outputs)
    {
        for (int channel = 0, channels = _firstChannels; channel < channels; channel += TLanes.Count)
        {
            var kernels = _firstKernels.Start + channel;
            TVector k0 = TLanes.Load(kernels), k1 = TLanes.Load(kernels + channels), k2 = TLanes.Load(kernels + 2 * channels);
            TVector k3 = TLanes.Load(kernels + 3 * channels), k4 = TLanes.Load(kernels + 4 * channels), k5 = TLanes.Load(kernels + 5 * channels);
            TVector k6 = TLanes.Load(kernels + 6 * channels), k7 = TLanes.Load(kernels + 7 * channels), k8 = TLanes.Load(kernels + 8 * channels);
            var bias = TLanes.Load(kernels + Taps * channels);
            float* above = picture.At(row - 1, -1), here = picture.At(row, -1), below = picture.At(row + 1, -1), to = outputs + channel;
            for (var end = here + picture.Columns; here < end; above++, here++, below++, to += channels)
            {
                TLanes.Store(TLanes.Max(default, ThreeTaps(below, k6, k7, k8, ThreeTaps(here, k3, k4, k5, ThreeTaps(above, k0, k1, k2, bias)))), to);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector ThreeTaps(float* samples, TVector left, TVector middle, TVector right, TVector sum) =>
        TLanes.MultiplyAdd(right, TLanes.All(samples[2]), TLanes.MultiplyAdd(middle, TLanes.All(samples[1]), TLanes.MultiplyAdd(left, TLanes.All(samples[0]), sum)));

    private sealed record Stage(WinogradLayer<TLanes, TVector>[] Layers, AlignedFloats Side, float SideBias);

    /// <summary>One thread's buffers, kept from frame to frame.</summary>
    private sealed class Workspace
    {
        public AlignedFloats Picture { get; } = new();

        public AlignedFloats FirstBand { get; } = new();

        public AlignedFloats SecondBand { get; } = new();

        public AlignedFloats Left { get; } = new();

        public AlignedFloats Right { get; } = new();

        public AlignedFloats Scratch { get; } = new();
    }
}
