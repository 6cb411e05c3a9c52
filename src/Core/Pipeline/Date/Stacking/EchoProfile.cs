using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>The echo's mean power at each level of a block, a row apart. One trace is speckle; in the mean of many, every reflector is a peak.</summary>
internal sealed class EchoProfile
{
    // Anything narrower than twice this is a reflector; what is left is the snow's own scatter and the noise.
    private const int BackgroundReachRows = 10;
    private const int PeakReachRows = 5;
    private const double PeakStandardErrors = 4.5;

    // However clean the profile, a peak must add this share to the background.
    private const double FaintestPeak = 0.08;

    private readonly double[] _power, _background, _excess;
    private readonly double _faintest;

    /// <param name="even">The mean over half of the traces, from the surface down; NaN where there is no data.</param>
    /// <param name="odd">That over the others. The difference between the two shows the speckle that is left.</param>
    /// <param name="air">The mean power from the surface up.</param>
    public EchoProfile(double[] even, double[] odd, double[] air)
    {
        (even, odd) = (Smoothed(even), Smoothed(odd));
        _power = [.. even.Zip(odd, (one, other) => double.IsNaN(one) ? other : double.IsNaN(other) ? one : (one + other) / 2)];
        _background = Extremes(Extremes(_power, Math.Min), Math.Max);
        _excess = [.. _power.Zip(_background, (power, background) => power - background)];

        // The surface's own echo and its sidelobes spread down as they do up.
        air = Smoothed(air);
        var quietAir = air.Where(double.IsFinite).DefaultIfEmpty().Min();
        for (var level = 0; level < Math.Min(air.Length, _excess.Length); level++)
        {
            _excess[level] -= double.IsNaN(air[level]) ? 0 : air[level] - quietAir;
        }

        var standardError = 1.48 * Quantiles.Median(even.Zip(odd, (one, other) => (float)(Math.Abs(one - other) / (one + other))));
        _faintest = double.IsNaN(standardError) ? 1 : Math.Max(FaintestPeak, PeakStandardErrors * standardError);
    }

    /// <summary>The levels of the peaks that stand clear of the speckle.</summary>
    public IEnumerable<double> Peaks()
    {
        for (var level = 3; level < _power.Length - 2; level++)
        {
            var (above, peak, below) = (_power[level - 1], _power[level], _power[level + 1]);
            if (peak > above && peak >= below && Math.Min(_excess[level], peak - Math.Max(Trough(level, -1), Trough(level, 1))) > _faintest * _background[level])
            {
                yield return level + Math.Clamp((above - below) / (2 * (above - 2 * peak + below)), -0.5, 0.5);
            }
        }
    }

    /// <summary>The power of the reflector at a level, less the background, and the least that would make a peak there. Both are NaN if there is no data.</summary>
    public (double PowerDb, double FloorDb) At(double level)
    {
        var row = Math.Clamp((int)level, 0, _power.Length - 2);
        var floor = _faintest * _background[row];
        return (10 * Math.Log10(Math.Max(floor / 4, Math.Max(_excess[row], _excess[row + 1]))), 10 * Math.Log10(floor));
    }

    /// <summary>The least power on one side of a peak, before any higher one.</summary>
    private double Trough(int peak, int step)
    {
        var least = _power[peak];
        for (var level = peak + step; Math.Abs(level - peak) <= PeakReachRows && level >= 0 && level < _power.Length && _power[level] <= _power[peak]; level += step)
        {
            least = Math.Min(least, _power[level]);
        }

        return least;
    }

    private static double[] Smoothed(double[] values) =>
        [.. values.Select((value, at) => (values[Math.Abs(at - 1) % values.Length] + 4 * value + values[Math.Min(at + 1, values.Length - 1)]) / 6)];

    /// <summary>The least or greatest value near each level. The one after the other removes peaks and keeps slopes.</summary>
    private static double[] Extremes(double[] values, Func<double, double, double> extreme)
    {
        var result = (double[])values.Clone();
        for (var at = 0; at < values.Length; at++)
        {
            for (var near = Math.Max(0, at - BackgroundReachRows); near <= Math.Min(values.Length - 1, at + BackgroundReachRows); near++)
            {
                result[at] = double.IsNaN(values[near]) ? result[at] : extreme(result[at], values[near]);
            }
        }

        return result;
    }
}
