namespace IcePipeline.Simulation;

/// <summary>Fresnel reflection at normal incidence, with the refractive index 1 + 0.845 ρ of Kovacs et al. (1995).</summary>
internal static class Reflectivity
{
    private const double IndexPerDensity = 0.845;

    public static double RefractiveIndex(double density) => 1 + IndexPerDensity * density;

    /// <summary>The power that a thin crust, denser than its snow by <paramref name="step"/>, returns relative to the surface. Its two faces add.</summary>
    public static double CrustOverSurface(double surfaceDensity, double step) =>
        Math.Pow(IndexPerDensity * step / RefractiveIndex(surfaceDensity) / SurfaceAmplitude(surfaceDensity), 2);

    /// <summary>The density step of a crust that is <paramref name="relativeDb"/> brighter than the surface.</summary>
    public static double CrustDensityFor(double surfaceDensity, double relativeDb) =>
        Math.Sqrt(Math.Pow(10, relativeDb / 10) / CrustOverSurface(surfaceDensity, 1));

    private static double SurfaceAmplitude(double density) => (RefractiveIndex(density) - 1) / (RefractiveIndex(density) + 1);
}
