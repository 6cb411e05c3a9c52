namespace IcePipeline.Pipeline.Date;

/// <summary>An accumulation rate with its three standard errors, all in metres of water a year.</summary>
/// <param name="DatingDoubt">The probability that one of its layers has the wrong year.</param>
/// <param name="Misdated">How far off it would typically be then.</param>
internal sealed record Rate(double Value, double PickError, double DensityError, double DatingDoubt, double Misdated)
{
    public double DatingError => Math.Sqrt(DatingDoubt) * Misdated;

    /// <summary>Half of the 95% interval. A wrong year is a rare large error, not a small one always, so the errors are mixed and not summed.</summary>
    public double HalfInterval
    {
        get
        {
            var sigma = double.Hypot(PickError, DensityError) + 1e-9;
            var (low, high) = (0.0, 2 * double.Hypot(sigma, Misdated));
            for (var step = 0; step < 24; step++)
            {
                var middle = (low + high) / 2;
                var covered = (1 - DatingDoubt) * Within(middle / sigma) + DatingDoubt * Within(middle / double.Hypot(sigma, Misdated));
                (low, high) = covered < 0.95 ? (middle, high) : (low, middle);
            }

            return high;
        }
    }

    /// <summary>The mean of rates along a track. Their errors are taken to be shared, which is right for density and dating and cautious for picks.</summary>
    public static Rate Mean(IReadOnlyCollection<Rate> rates) => new(
        rates.Average(rate => rate.Value),
        rates.Average(rate => rate.PickError),
        rates.Average(rate => rate.DensityError),
        rates.Average(rate => rate.DatingDoubt),
        rates.Average(rate => rate.Misdated));

    /// <summary>The share of a normal distribution within so many sigmas (Abramowitz and Stegun, 7.1.25).</summary>
    private static double Within(double sigmas)
    {
        var t = 1 / (1 + 0.47047 * sigmas / Math.Sqrt(2));
        return 1 - t * (0.3480242 + t * (-0.0958798 + t * 0.7478556)) * Math.Exp(-sigmas * sigmas / 2);
    }
}
