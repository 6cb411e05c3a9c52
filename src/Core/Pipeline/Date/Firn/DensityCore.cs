namespace IcePipeline.Pipeline.Date.Firn;

/// <summary>Measured density, in g/cm³, at rising depths.</summary>
/// <param name="Latitude">NaN if the core's place is not known, like <paramref name="Longitude"/>.</param>
internal sealed record DensityCore(string Name, double Latitude, double Longitude, double[] DepthsMetres, double[] Densities)
{
    // Density changes little within a metre, so a sample stands for the snow that near.
    public const double ReachMetres = 1;

    /// <summary>Where the first sample begins.</summary>
    public double TopMetres { get; init; } = DepthsMetres[0];

    public double BottomMetres => DepthsMetres[^1];

    public bool IsPlaced => Math.Abs(Latitude) <= 90 && double.IsFinite(Longitude);

    public bool BeginsAtDepth => TopMetres > ReachMetres;

    public string Description => BeginsAtDepth
        ? FormattableString.Invariant($"{Name}, from {TopMetres:0.#} to {BottomMetres:0.#} m deep, and the model above")
        : FormattableString.Invariant($"{Name}, {BottomMetres:0.#} m deep");

    /// <summary>Interpolated between samples. Beyond them the nearest holds.</summary>
    public double DensityAt(double depthMetres)
    {
        var found = Array.BinarySearch(DepthsMetres, depthMetres);
        var next = found >= 0 ? found : ~found;
        return next == 0 ? Densities[0]
            : next == Densities.Length ? Densities[^1]
            : double.Lerp(Densities[next - 1], Densities[next], (depthMetres - DepthsMetres[next - 1]) / (DepthsMetres[next] - DepthsMetres[next - 1]));
    }
}
