using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Simulation;

/// <summary>The fading of averaged pulses: gamma-distributed with a mean of one, and alike in neighbouring samples.</summary>
internal sealed class Speckle(RadarSetup radar, ulong seed)
{
    private readonly float[] _inRange = UnitEnergy(Smoothing.Gaussian(radar.SpeckleBins));
    private readonly float[] _alongTrack = UnitEnergy(Smoothing.Gaussian(radar.SpeckleTraces));
    private readonly Dictionary<long, float[]> _recent = [];

    /// <summary>Multiplies the power of a segment's numbered measurement by its speckle.</summary>
    public void Apply(long measurement, Span<float> power)
    {
        var normal = new float[power.Length];
        var first = measurement - _alongTrack.Length / 2;
        _recent.Remove(first - 1);
        for (var tap = 0; tap < _alongTrack.Length; tap++)
        {
            TensorPrimitives.MultiplyAdd(Noise(first + tap), _alongTrack[tap], normal, normal);
        }

        // The cube root of a gamma variable is nearly normal (Wilson and Hilferty, 1931).
        var (mean, spread) = ((float)(1 - 1 / (9 * radar.Looks)), (float)(1 / (3 * Math.Sqrt(radar.Looks))));
        for (var bin = 0; bin < power.Length; bin++)
        {
            var root = Math.Max(0.05f, mean + spread * normal[bin]);
            power[bin] *= root * root * root;
        }
    }

    private float[] Noise(long measurement)
    {
        if (!_recent.TryGetValue(measurement, out var noise))
        {
            var (random, white) = (new SeededRandom(SeededRandom.Derive(seed, measurement)), new float[radar.Bins]);
            random.FillNoise(white);
            _recent[measurement] = noise = new float[radar.Bins];
            Array.Fill(noise, (float)(radar.GainSpread * random.Normal()));
            Smoothing.Convolve(white, _inRange, noise);
        }

        return noise;
    }

    private static float[] UnitEnergy(float[] kernel)
    {
        TensorPrimitives.Divide(kernel, TensorPrimitives.Norm(kernel), kernel);
        return kernel;
    }
}
