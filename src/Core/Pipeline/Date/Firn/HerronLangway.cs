namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>The steady-state density of dry firn (Herron and Langway, 1980, eq. 7 to 10).</summary>
/// <param name="AccumulationMetresPerYear">In metres of water.</param>
/// <param name="SurfaceDensity">In g/cm³, like every density here.</param>
internal sealed record HerronLangway(double TemperatureKelvin, double AccumulationMetresPerYear, double SurfaceDensity)
{
    public const double IceDensity = 0.917;
    private const double CriticalDensity = 0.55;
    private const double GasConstant = 8.314;

    public double DensityAt(double depthMetres)
    {
        var settling = IceDensity * 11 * Math.Exp(-10160 / (GasConstant * TemperatureKelvin));
        var sintering = IceDensity * 575 * Math.Exp(-21400 / (GasConstant * TemperatureKelvin)) / Math.Sqrt(AccumulationMetresPerYear);
        var criticalDepth = Math.Max(0, (LogRatio(CriticalDensity) - LogRatio(SurfaceDensity)) / settling);
        var logRatio = LogRatio(SurfaceDensity) + settling * Math.Min(depthMetres, criticalDepth) + sintering * Math.Max(0, depthMetres - criticalDepth);
        return IceDensity / (1 + Math.Exp(-logRatio));
    }

    private static double LogRatio(double density) => Math.Log(density / (IceDensity - density));
}
