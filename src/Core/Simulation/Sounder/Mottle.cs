using IcePipeline.Common;

namespace IcePipeline.Simulation.Sounder;

/// <summary>A smooth random function of distance and depth. Any trace can be had alone.</summary>
/// <param name="Rms">Its typical size.</param>
/// <param name="Along">The distance over which it changes, in cells, as is <paramref name="Down"/>.</param>
internal readonly record struct Mottle(ulong Seed, double Rms, double Along, double Down)
{
    // Eased steps between uniform knots in [-1, 1] have a root mean square of 0.43.
    private const double Scale = 2.33;

    /// <summary>Its values at evenly spaced depths.</summary>
    public float[] Trace(double along, double firstCell, double cellsPerBin, int bins)
    {
        var values = new float[bins];
        var column = (long)Math.Floor(along / Along);
        var (left, right, across) = (SeededRandom.Derive(Seed, column), SeededRandom.Derive(Seed, column + 1), Ease(along / Along - column));
        double Knot(long row) => double.Lerp(Signed(left, row), Signed(right, row), across);

        var (known, above, below) = (long.MinValue, 0.0, 0.0);
        for (var bin = 0; bin < bins && Rms > 0; bin++)
        {
            var position = (firstCell + bin * cellsPerBin) / Down;
            var row = (long)Math.Floor(position);
            if (row != known)
            {
                (known, above, below) = (row, Knot(row), Knot(row + 1));
            }

            values[bin] = (float)(Scale * Rms * double.Lerp(above, below, Ease(position - row)));
        }

        return values;
    }

    private static double Ease(double share) => share * share * (3 - 2 * share);

    private static double Signed(ulong seed, long row) => (long)SeededRandom.Mix(seed + (ulong)row * 0x9E3779B97F4A7C15) * (1.0 / long.MaxValue);
}
