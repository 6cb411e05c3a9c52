using IcePipeline.Common;

namespace IcePipeline.Simulation;

/// <summary>A smooth random function of distance. Any stretch can be had alone, so overlapping frames agree.</summary>
/// <param name="Rms">Its typical size; it never exceeds <see cref="Bound"/>.</param>
/// <param name="LengthMetres">The distance over which it changes; a wave is about four of these.</param>
internal readonly record struct Wander(ulong Seed, double Rms, double LengthMetres)
{
    // A cubic B-spline through uniform knots in [-1, 1] has a root mean square of 0.4.
    private const double Scale = 2.5;

    public double Bound => Scale * Rms;

    public static Wander Draw(SeededRandom random, double rms, double lengthMetres) => new(random.NextSeed(), rms, lengthMetres);

    public double At(double metres)
    {
        if (Rms == 0)
        {
            return 0;
        }

        // The offset keeps the knots of different functions from lining up.
        var position = metres / LengthMetres + (Seed & 0xff) / 256.0;
        var knot = (long)Math.Floor(position);
        var (t, s) = (position - knot, 1 - (position - knot));
        return Bound / 6 * (s * s * s * Knot(knot - 1) + (4 + t * t * (3 * t - 6)) * Knot(knot) + (4 + s * s * (3 * s - 6)) * Knot(knot + 1) + t * t * t * Knot(knot + 2));
    }

    private double Knot(long index) => (long)SeededRandom.Mix(Seed + (ulong)index * 0x9E3779B97F4A7C15) * (1.0 / long.MaxValue);
}
