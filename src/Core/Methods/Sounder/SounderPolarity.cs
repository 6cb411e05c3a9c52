using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare.Filters;

namespace IcePipeline.Methods.Sounder;

/// <summary>Tells a sounder picture of bright echoes on dark from one of dark echoes on bright.</summary>
internal static class SounderPolarity
{
    private const int RidgeRows = 7;

    /// <summary>Echoes are ridges rather than valleys, they are the rare extremes, and they begin sooner than they end. Each of these votes from -1 to 1.</summary>
    /// <param name="picture">At the model's scale, with no NaN.</param>
    public static bool HasDarkEchoes(Raster picture)
    {
        var traces = Separable.Gaussian(picture, 0.7, 1.5).Transposed();
        var (ridges, levels, steps) = (new Lean(), new Lean(), new Lean());
        for (var column = 0; column < traces.Rows; column++)
        {
            var trace = traces.Row(column).ToArray();
            var median = Quantiles.Median(trace);
            for (var row = RidgeRows; row < trace.Length - RidgeRows; row++)
            {
                var (overAbove, overBelow) = (trace[row] - trace[row - RidgeRows], trace[row] - trace[row + RidgeRows]);
                ridges.Add(overAbove * overBelow > 0 ? float.MinMagnitude(overAbove, overBelow) : 0);
                levels.Add(trace[row] - median);
                steps.Add(trace[row] - trace[row - 2]);
            }
        }

        return 1.5 * ridges.Vote + levels.Vote + steps.Vote < 0;
    }

    /// <summary>Which way the largest of some values go.</summary>
    private sealed class Lean
    {
        private double _cubes, _sizes = double.Epsilon;

        public double Vote => _cubes / _sizes;

        public void Add(double value)
        {
            _cubes += value * value * value;
            _sizes += Math.Abs(value * value * value);
        }
    }
}
