namespace IcePipeline.Common;

/// <summary>The polar stereographic maps that ice-sheet data use: EPSG:3413 in the north and EPSG:3031 in the south (Snyder, 1987, eq. 21-32 to 21-34).</summary>
/// <param name="Sign">1 in the north, -1 in the south.</param>
/// <param name="TrueLatitude">Where the scale is true, without its sign.</param>
internal sealed record PolarProjection(int? EpsgCode, int Sign, double TrueLatitude, double CentralLongitude)
{
    public static PolarProjection North { get; } = new(3413, 1, 70, -45);

    public static PolarProjection South { get; } = new(3031, -1, 71, 0);

    public string Name => $"EPSG:{EpsgCode}";

    /// <summary>Of the equator. Like the eccentricity, it is that of WGS-84 unless a file says otherwise.</summary>
    public double RadiusKm { get; init; } = 6378.137;

    public double Eccentricity { get; init; } = 0.081819190842622;

    /// <summary>The distance from the pole for each unit of <see cref="Conformal"/>. The formula has no value where the scale is true at the pole itself.</summary>
    private double ScaleKm
    {
        get
        {
            var latitude = Math.Min(TrueLatitude, 89.999);
            var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
            return RadiusKm * cos / Math.Sqrt(1 - Math.Pow(Eccentricity * sin, 2)) / Conformal(latitude);
        }
    }

    public static PolarProjection Of(double latitude) => latitude >= 0 ? North : South;

    /// <summary>In kilometres.</summary>
    public (double X, double Y) Project(double latitude, double longitude)
    {
        var radius = ScaleKm * Conformal(Sign * latitude);
        var (east, along) = Math.SinCos(double.DegreesToRadians(longitude - CentralLongitude));
        return (radius * east, -Sign * radius * along);
    }

    /// <summary>Each step of Snyder's eq. 7-9 gains two digits.</summary>
    public (double Latitude, double Longitude) Unproject(double xKm, double yKm)
    {
        var conformal = double.Hypot(xKm, yKm) / ScaleKm;
        var radians = Math.PI / 2 - 2 * Math.Atan(conformal);
        for (var step = 0; step < 4; step++)
        {
            var flattened = Eccentricity * Math.Sin(radians);
            radians = Math.PI / 2 - 2 * Math.Atan(conformal * Math.Pow((1 - flattened) / (1 + flattened), Eccentricity / 2));
        }

        return (Sign * double.RadiansToDegrees(radians), Math.IEEERemainder(CentralLongitude + double.RadiansToDegrees(Math.Atan2(xKm, -Sign * yKm)), 360));
    }

    private double Conformal(double latitude)
    {
        var (radians, flattened) = (double.DegreesToRadians(latitude), Eccentricity * Math.Sin(double.DegreesToRadians(latitude)));
        return Math.Tan(Math.PI / 4 - radians / 2) * Math.Pow((1 + flattened) / (1 - flattened), Eccentricity / 2);
    }
}
