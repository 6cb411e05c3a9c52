namespace IcePipeline.Common;

/// <summary>Distances on the WGS-84 ellipsoid.</summary>
internal static class Geodesy
{
    private const double EquatorialRadiusMetres = 6_378_137;
    private const double EccentricitySquared = 6.69437999014e-3;
    private const double MeanRadiusMetres = 6_371_008.8;

    /// <summary>The chord, bent to the mean radius: within a metre of the geodesic up to 250 km, at the poles and the date line too.</summary>
    public static double DistanceMetres(double latitudeA, double longitudeA, double latitudeB, double longitudeB)
    {
        var (a, b) = (EarthCentred(latitudeA, longitudeA), EarthCentred(latitudeB, longitudeB));
        var (x, y, z) = (a.X - b.X, a.Y - b.Y, a.Z - b.Z);
        return 2 * MeanRadiusMetres * Math.Asin(Math.Min(1, Math.Sqrt(x * x + y * y + z * z) / (2 * MeanRadiusMetres)));
    }

    /// <summary>Where a short step (metres, not kilometres) on a heading leads.</summary>
    public static (double Latitude, double Longitude) Step(double latitude, double longitude, double headingRadians, double metres)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        var eastRadius = PrimeVerticalRadius(sin);
        var northRadius = eastRadius * (1 - EccentricitySquared) / (1 - EccentricitySquared * sin * sin);
        return (
            latitude + double.RadiansToDegrees(metres * Math.Cos(headingRadians) / northRadius),
            Math.IEEERemainder(longitude + double.RadiansToDegrees(metres * Math.Sin(headingRadians) / (eastRadius * cos)), 360));
    }

    /// <summary>Halfway along the shortest way between two places that are near each other.</summary>
    public static (double Latitude, double Longitude) Midpoint(double latitudeA, double longitudeA, double latitudeB, double longitudeB)
    {
        var (a, b) = (EarthCentred(latitudeA, longitudeA), EarthCentred(latitudeB, longitudeB));
        var (x, y, z) = (a.X + b.X, a.Y + b.Y, a.Z + b.Z);
        return (double.RadiansToDegrees(Math.Atan2(z, (1 - EccentricitySquared) * double.Hypot(x, y))), double.RadiansToDegrees(Math.Atan2(y, x)));
    }

    /// <summary>In metres.</summary>
    public static (double X, double Y, double Z) EarthCentred(double latitude, double longitude)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        var (east, prime) = Math.SinCos(double.DegreesToRadians(longitude));
        var radius = PrimeVerticalRadius(sin);
        return (radius * cos * prime, radius * cos * east, radius * (1 - EccentricitySquared) * sin);
    }

    private static double PrimeVerticalRadius(double sinLatitude) => EquatorialRadiusMetres / Math.Sqrt(1 - EccentricitySquared * sinLatitude * sinLatitude);
}
