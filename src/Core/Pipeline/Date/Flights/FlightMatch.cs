using IcePipeline.Pipeline.Date.Stacking;

namespace IcePipeline.Pipeline.Date.Flights;

/// <summary>
/// The same reflectors in two flights over one place. Measured in water, burial is a plain shift: the later flight finds the whole
/// pattern deeper by the snow that fell in between. That needs no count and no prior.
/// </summary>
/// <param name="MassMetres">The water between the two flights' surfaces.</param>
/// <param name="ErrorMetres">Its standard error, apart from that of density.</param>
/// <param name="Layers">The layer numbers that are one reflector.</param>
internal sealed record FlightMatch(double MassMetres, double ErrorMetres, IReadOnlyList<(int Earlier, int Later)> Layers)
{
    // A match must score this much more than the best that shares no pair with it, which makes it some 400 times as likely.
    private const double LeastLead = 6;
    private const int FewestPairs = 5, MostReflectors = 80;

    // A peak's standard error, as a share of the resolution.
    private const double PeakError = 0.17;

    // Two blocks lie up to half a kilometre apart. All their depths may differ by the first share, and each one by the second.
    private const double StretchSpread = 0.04, OwnSpread = 0.012;

    /// <returns>Null unless one shift fits far better than any other.</returns>
    public static FlightMatch? Of(StackedBlock earlier, StackedBlock later)
    {
        Reflection[] then = [.. earlier.Reflections.Take(MostReflectors)], now = [.. later.Reflections.Take(MostReflectors)];
        var match = new PatternMatch(
            [.. then.Select(each => ((double)each.MassMetres, PeakError * each.ResolutionMetres))], [.. now.Select(each => (double)each.MassMetres)], FromSurface: false);
        double Bonus(int old, int young) =>
            now[young].MassMetres < 0.95 * then[old].MassMetres - then[old].ResolutionMetres ? double.NaN : then[old].Traced == now[young].Traced ? 0.3 : -0.3;

        var (score, pairs) = match.Best(Bonus);
        var taken = pairs.ToHashSet();
        if (pairs.Count < FewestPairs || score < LeastLead + match.Best((old, young) => taken.Contains((old, young)) ? double.NaN : Bonus(old, young)).Score)
        {
            return null;
        }

        var (mass, error) = ShiftAtSurface(pairs.ConvertAll(pair => (then[pair.Known], now[pair.Found])));
        return new FlightMatch(mass, error, pairs.ConvertAll(pair => (then[pair.Known].Layer, now[pair.Found].Layer)));
    }

    /// <summary>Fits a line to the shifts against depth, trusting the shallow ones most, and reads it at the earlier surface.</summary>
    private static (double MassMetres, double ErrorMetres) ShiftAtSurface(List<(Reflection Then, Reflection Now)> pairs)
    {
        var points = pairs.ConvertAll(pair => (
            X: (double)pair.Then.MassMetres,
            Y: (double)pair.Now.MassMetres - pair.Then.MassMetres,
            Weight: 1 / (2 * Math.Pow(PeakError * pair.Now.ResolutionMetres, 2) + Math.Pow(OwnSpread * pair.Then.MassMetres, 2))));
        var total = points.Sum(point => point.Weight);
        var (x, y) = (points.Sum(point => point.Weight * point.X) / total, points.Sum(point => point.Weight * point.Y) / total);
        var spread = points.Sum(point => point.Weight * (point.X - x) * (point.X - x)) + 1 / (StretchSpread * StretchSpread);
        var slope = points.Sum(point => point.Weight * (point.X - x) * (point.Y - y)) / spread;
        return (y - slope * x, Math.Sqrt(1 / total + x * x / spread));
    }
}
