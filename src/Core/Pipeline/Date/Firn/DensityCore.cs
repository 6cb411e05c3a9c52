namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>Measured density, in g/cm³, at rising depths.</summary>
/// <param name="Latitude">NaN if the core's place is not known, like <paramref name="Longitude"/>.</param>
internal sealed record DensityCore(string Name, double Latitude, double Longitude, double[] DepthsMetres, double[] Densities)
{
    // Density changes little within a metre, so a sample stands for the snow that near.
    private const double ReachMetres = 1;

    /// <summary>Where the first sample begins.</summary>
    public double TopMetres { get; init; } = DepthsMetres[0];

    public double BottomMetres => DepthsMetres[^1];

    public bool IsPlaced => Math.Abs(Latitude) <= 90 && double.IsFinite(Longitude);

    public bool BeginsAtDepth => TopMetres > ReachMetres;

    public string Description => BeginsAtDepth
        ? FormattableString.Invariant($"{Name}, from {TopMetres:0.#} to {BottomMetres:0.#} m deep, and Herron–Langway above")
        : FormattableString.Invariant($"{Name}, {BottomMetres:0.#} m deep");

    /// <summary>
    /// The density at any depth. Between samples it is interpolated. Above a core that begins at depth, the model holds.
    /// Below the core, firn goes on densifying from its last metre's mean as the model says.
    /// </summary>
    public Func<double, double> Continued(HerronLangway model)
    {
        var last = Densities.Where((_, index) => DepthsMetres[index] >= BottomMetres - ReachMetres).Average();
        var below = model with { SurfaceDensity = Math.Min(last, 0.999 * HerronLangway.IceDensity) };
        return depth =>
        {
            if (depth > BottomMetres)
            {
                return below.DensityAt(depth - BottomMetres);
            }

            if (BeginsAtDepth && depth < TopMetres)
            {
                return double.Lerp(Densities[0], model.DensityAt(depth), Math.Min(1, (TopMetres - depth) / ReachMetres));
            }

            var next = Array.BinarySearch(DepthsMetres, depth);
            return next >= 0 || ~next == 0 ? Densities[Math.Max(0, next)]
                : double.Lerp(Densities[~next - 1], Densities[~next], (depth - DepthsMetres[~next - 1]) / (DepthsMetres[~next] - DepthsMetres[~next - 1]));
        };
    }
}
