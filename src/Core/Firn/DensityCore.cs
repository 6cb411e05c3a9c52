namespace IcePipeline.Firn;

/// <summary>Measured density, in g/cm³, at rising depths.</summary>
/// <param name="Latitude">NaN if the core's place is not known, like <paramref name="Longitude"/>.</param>
internal sealed record DensityCore(string Name, double Latitude, double Longitude, double[] DepthsMetres, double[] Densities)
{
    public double BottomMetres => DepthsMetres[^1];

    /// <summary>Between samples it is interpolated. Below the core, firn goes on densifying from its last metre's mean as the model says.</summary>
    public Func<double, double> Continued(HerronLangway below)
    {
        var last = Densities.Where((_, index) => DepthsMetres[index] >= BottomMetres - 1).Average();
        below = below with { SurfaceDensity = Math.Min(last, 0.999 * HerronLangway.IceDensity) };
        return depth =>
        {
            if (depth > BottomMetres)
            {
                return below.DensityAt(depth - BottomMetres);
            }

            var next = Array.BinarySearch(DepthsMetres, depth);
            return next >= 0 || ~next == 0 ? Densities[Math.Max(0, next)]
                : double.Lerp(Densities[~next - 1], Densities[~next], (depth - DepthsMetres[~next - 1]) / (DepthsMetres[~next] - DepthsMetres[~next - 1]));
        };
    }
}
