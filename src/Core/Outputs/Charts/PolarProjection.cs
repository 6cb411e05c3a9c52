namespace IcePipeline.Outputs.Charts;

/// <summary>The polar stereographic maps that ice-sheet data use: EPSG:3413 in the north and EPSG:3031 in the south (Snyder, 1987, eq. 21-32 to 21-34).</summary>
/// <param name="Sign">1 in the north, -1 in the south.</param>
/// <param name="TrueLatitude">Where the scale is true, without its sign.</param>
internal sealed record PolarProjection(string Name, int Sign, double TrueLatitude, double CentralLongitude)
{
    private const double RadiusKm = 6378.137, Eccentricity = 0.081819190842622;

    public static PolarProjection North { get; } = new("EPSG:3413", 1, 70, -45);

    public static PolarProjection South { get; } = new("EPSG:3031", -1, 71, 0);

    /// <summary>In kilometres.</summary>
    public (double X, double Y) Project(double latitude, double longitude)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(TrueLatitude));
        var radius = RadiusKm * cos / Math.Sqrt(1 - Math.Pow(Eccentricity * sin, 2)) * Conformal(Sign * latitude) / Conformal(TrueLatitude);
        var (east, along) = Math.SinCos(double.DegreesToRadians(longitude - CentralLongitude));
        return (radius * east, -Sign * radius * along);
    }

    private static double Conformal(double latitude)
    {
        var (radians, flattened) = (double.DegreesToRadians(latitude), Eccentricity * Math.Sin(double.DegreesToRadians(latitude)));
        return Math.Tan(Math.PI / 4 - radians / 2) * Math.Pow((1 + flattened) / (1 - flattened), Eccentricity / 2);
    }
}
