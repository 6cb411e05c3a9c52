namespace IcePipeline.Pipeline.Date.Counting;

/// <summary>What is known of a stretch's mean accumulation before its layers are counted.</summary>
/// <param name="ClimateMetresPerYear">The place's mean, in metres of water.</param>
/// <param name="ClimateError">The standard deviation of its logarithm.</param>
internal sealed record RatePrior(double ClimateMetresPerYear, double ClimateError)
{
    /// <summary>The standard deviation of the logarithm of a year's snow in 16 GreenTrACS cores (Lewis et al., 2019).</summary>
    public const double YearSpread = 0.23;

    // A climate grid knows nothing of the local slope and wind, so the prior is wider than the grid's own error.
    private const double LocalSpread = 0.3;

    /// <summary>Snow that a later flight found on top of this one's surface.</summary>
    public Burial? SnowSince { get; init; }

    /// <summary>Student's density with 8 degrees of freedom: half or twice the climate's rate is six times less likely, and nothing is ruled out.</summary>
    public double ByClimate(double metresPerYear)
    {
        var deviations = Math.Log(metresPerYear / ClimateMetresPerYear) / double.Hypot(ClimateError, LocalSpread);
        return Math.Pow(1 + deviations * deviations / 8, -4.5);
    }

    public double ByLaterFlight(double metresPerYear) => SnowSince is { } snow
        ? Student.Density(Math.Log(snow.MassMetres / snow.Years / metresPerYear), double.Hypot(YearSpread / Math.Sqrt(snow.Years), 0.08))
        : 1;
}

/// <summary>The snow that fell between two flights over one place.</summary>
/// <param name="Summers">How many summers ended in that time.</param>
internal sealed record Burial(double MassMetres, double Years, int Summers);
