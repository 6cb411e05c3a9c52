using System.Text.Json;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>The built-in climate of Greenland and Antarctica: smooth fits to MAR and RACMO, which build/climate.py makes. docs/density.md has the method.</summary>
internal static class IceSheetFit
{
    public const string Asset = "ice-sheets.json";

    private static readonly Sheet Greenland = new(Read("greenland"), "the built-in climate of Greenland (MAR, 1979 to 2014)");
    private static readonly Sheet Antarctica = new(Read("antarctica"), "the built-in climate of Antarctica (RACMO2.3, 1979 to 2014)");

    /// <param name="heightMetres">Of the surface; NaN takes the fit's own.</param>
    /// <returns>Null off the ice sheets.</returns>
    public static LocalClimate? ClimateAt(double latitude, double longitude, double heightMetres = double.NaN) =>
        double.IsNaN(latitude + longitude) ? null : (latitude > 0 ? Greenland : Antarctica).At(latitude, longitude, heightMetres);

    /// <summary>Interpolates between bands of temperature, given from the coldest. Beyond them the nearest holds.</summary>
    public static double Across<T>(IReadOnlyList<T> bands, Func<T, (double Celsius, double Value)> of, double celsius)
    {
        var warmer = Math.Clamp(bands.Count(band => of(band).Celsius < celsius), 1, bands.Count - 1);
        var (low, high) = (of(bands[warmer - 1]), of(bands[warmer]));
        return double.Lerp(low.Value, high.Value, Math.Clamp((celsius - low.Celsius) / (high.Celsius - low.Celsius), 0, 1));
    }

    private static Fit Read(string sheet) => JsonElement.Parse(Assets.Read(Asset)).GetProperty(sheet).Deserialize<Fit>(Json.Compact)!;

    /// <param name="Nodes">Each is its column and row, then height in m, tenths of a degree, and 100 times the logarithm of accumulation in mm.</param>
    private sealed record Fit(double SpacingKm, double KelvinPerKm, ErrorBand[] Errors, int[][] Nodes);

    private sealed record ErrorBand(double Celsius, double Kelvin, double LogAccumulation);

    private sealed class Sheet(Fit fit, string source)
    {
        // In spacings. Every cell of the model's grid lies within 0.71 of a node.
        private const double NodeReach = 1.6, Edge = 0.75;

        // A height that differs from the fit's by twice this is more likely a fault of the navigation than a hill, and is not used.
        private const double BelievedMetres = 300;

        public LocalClimate? At(double latitude, double longitude, double heightMetres)
        {
            var radius = 2 * 6371 * Math.Tan(double.DegreesToRadians(90 - Math.Abs(latitude)) / 2) / fit.SpacingKm;
            var (x, y) = (radius * Math.Sin(double.DegreesToRadians(longitude)), -radius * Math.Cos(double.DegreesToRadians(longitude)));
            var near = fit.Nodes.Where(node => Math.Abs(node[0] - x) < NodeReach && Math.Abs(node[1] - y) < NodeReach)
                .Select(node => (Values: node, Distance: double.Hypot(node[0] - x, node[1] - y))).Where(node => node.Distance < NodeReach).ToList();
            if (!near.Exists(node => node.Distance < Edge))
            {
                return null;
            }

            static double Weight(double distance) => Math.Pow(1 - Math.Pow(distance / NodeReach, 2), 3);
            double Field(int index) => near.Sum(node => Weight(node.Distance) * node.Values[index]) / near.Sum(node => Weight(node.Distance));
            var higher = double.IsFinite(heightMetres) ? heightMetres - Field(2) : 0;
            var celsius = Math.Min(0, Field(3) / 10 + fit.KelvinPerKm * higher * Math.Clamp(2 - Math.Abs(higher) / BelievedMetres, 0, 1) / 1000);
            return new LocalClimate(
                celsius,
                Across(fit.Errors, band => (band.Celsius, band.Kelvin), celsius),
                Math.Clamp(Math.Exp(Field(4) / 100) / 1000, 0.015, 4),
                Across(fit.Errors, band => (band.Celsius, band.LogAccumulation), celsius),
                source);
        }
    }
}
