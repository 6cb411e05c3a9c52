namespace IcePipeline.Pipeline.Grid;

/// <summary>A cell's accumulation in one year, or over several, in metres of water a year.</summary>
/// <param name="Count">How many bins it rests on, or for a mean how many years.</param>
/// <param name="Spread">The standard deviation between those; NaN if there is one.</param>
/// <param name="IndependentError">The standard error that averaging shrinks. The other two are shared, and it does not.</param>
/// <param name="Unaided">The rate without the bins whose dating leant on the climate; NaN if all did.</param>
/// <param name="LeansOnClimate">Whether any did.</param>
internal sealed record CellRate(double Value, int Count, double Spread, double IndependentError, double DensityError, double DatingError, double Unaided, bool LeansOnClimate)
{
    public double SharedError => double.Hypot(DensityError, DatingError);

    public double StandardError => double.Hypot(IndependentError, SharedError);

    /// <summary>The mean of some years; null if there are none.</summary>
    public static CellRate? Mean(IReadOnlyCollection<CellRate> years)
    {
        if (years.Count == 0)
        {
            return null;
        }

        var mean = years.Average(year => year.Value);
        return new CellRate(
            mean,
            years.Count,
            years.Count == 1 ? double.NaN : Math.Sqrt(years.Sum(year => Math.Pow(year.Value - mean, 2)) / (years.Count - 1)),
            Math.Sqrt(years.Sum(year => Math.Pow(year.IndependentError, 2))) / years.Count,
            years.Average(year => year.DensityError),
            years.Average(year => year.DatingError),
            years.Average(year => year.Unaided),
            years.Any(year => year.LeansOnClimate));
    }
}
