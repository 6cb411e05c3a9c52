using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Formats.NetCdf;

namespace IcePipeline.Pipeline.Date.Climate;

/// <summary>The latitude and longitude of each value of a NetCDF map: from its coordinates, or from its projection (CF conventions, 5.6).</summary>
internal static partial class GridPlaces
{
    public static (double[] Latitudes, double[] Longitudes) Of(NetCdfFile file, NetCdfVariable map)
    {
        var (down, across, columns) = (map.Dimensions[^2], map.Dimensions[^1], map.Shape[^1]);
        var (rows, nodes) = (map.Shape[^2], Enumerable.Range(0, map.Shape[^2] * columns));

        // A coordinate may be a map itself, in either order of its dimensions, or run along one of them.
        double[]? Spread(NetCdfVariable? coordinate)
        {
            Func<int, int>? source = coordinate?.Dimensions switch
            {
                [.., var first, var second] when (first, second) == (down, across) => node => node,
                [var first, var second] when (first, second) == (across, down) => node => node % columns * rows + node / columns,
                [var only] when only == down => node => node / columns,
                [var only] when only == across => node => node % columns,
                _ => null,
            };
            var values = source is null ? null : coordinate!.Shape.Length > 2 ? coordinate.Read(0, 1) : coordinate.Read();
            return values is null ? null : [.. nodes.Select(node => values[source!(node)])];
        }

        double[]? Degrees(string standardName, string shortName) => file.Variables
            .Where(variable => variable.Text("standard_name") == standardName || variable.Name.ToLowerInvariant() is var name && (name == standardName || name == shortName || name == shortName + "2d"))
            .Select(Spread).FirstOrDefault(values => values is not null);
        if ((Degrees("latitude", "lat"), Degrees("longitude", "lon")) is ({ } latitudes, { } longitudes))
        {
            return (latitudes, longitudes);
        }

        var (x, y) = IsEastward(file.Find(down)) ? (file.Find(down), file.Find(across)) : (file.Find(across), file.Find(down));
        if (Spread(x) is not { } xs || Spread(y) is not { } ys || Unprojection(file, map, x!) is not { } unproject)
        {
            throw new UnusableInputException(
                $"{map.Name} has no places. It needs the variables latitude and longitude, or x and y with a grid mapping that is polar stereographic or a rotated pole.");
        }

        var places = xs.Zip(ys, unproject).ToList();
        return ([.. places.Select(place => place.Latitude)], [.. places.Select(place => place.Longitude)]);
    }

    private static bool IsEastward(NetCdfVariable? axis) => axis?.Name.ToLowerInvariant() is "x" or "rlon" || axis?.Text("axis") == "X";

    private static Func<double, double, (double Latitude, double Longitude)>? Unprojection(NetCdfFile file, NetCdfVariable map, NetCdfVariable x)
    {
        var mapping = file.Find(map.Text("grid_mapping")) ?? file.Variables.FirstOrDefault(variable => variable.Text("grid_mapping_name") is not null) ?? file.Find("crs");
        if ((mapping?.Number("grid_north_pole_latitude"), mapping?.Number("grid_north_pole_longitude")) is ({ } poleLatitude, { } poleLongitude))
        {
            return (east, north) => Unrotate(north, east, poleLatitude, poleLongitude);
        }

        var kmPerUnit = x.Text("units")?.StartsWith('k') == true ? 1 : 0.001;
        var (falseEasting, falseNorthing) = (mapping?.Number("false_easting") ?? 0, mapping?.Number("false_northing") ?? 0);
        return (Stereographic(mapping) ?? ByCode(file, mapping)) is { } projection
            ? (east, north) => projection.Unproject(kmPerUnit * (east - falseEasting), kmPerUnit * (north - falseNorthing))
            : null;
    }

    private static PolarProjection? Stereographic(NetCdfVariable? mapping)
    {
        if ((mapping?.Number("straight_vertical_longitude_from_pole"), mapping?.Number("standard_parallel")) is not ({ } meridian, { } parallel))
        {
            return null;
        }

        var projection = new PolarProjection(EpsgCode: null, (mapping!.Number("latitude_of_projection_origin") ?? parallel) < 0 ? -1 : 1, Math.Abs(parallel), meridian);
        return mapping.Number("earth_radius") is { } metres ? projection with { RadiusKm = metres / 1000, Eccentricity = 0 } : projection;
    }

    /// <summary>Some files only name their projection, in words or in well-known text.</summary>
    private static PolarProjection? ByCode(NetCdfFile file, NetCdfVariable? mapping)
    {
        string[] attributes = ["crs_wkt", "spatial_ref", "epsg_code", "crs", "proj4", "projection", "grid"];
        var texts = attributes.Select(name => $"{mapping?.Attribute(name)} {file.Attribute(name)}");
        return Code().Match(string.Join(' ', texts)).Value switch { "3413" => PolarProjection.North, "3031" => PolarProjection.South, _ => null };
    }

    private static (double Latitude, double Longitude) Unrotate(double latitude, double longitude, double poleLatitude, double poleLongitude)
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        var (east, along) = Math.SinCos(double.DegreesToRadians(longitude));
        var (poleSin, poleCos) = Math.SinCos(double.DegreesToRadians(poleLatitude));
        return (
            double.RadiansToDegrees(Math.Asin(Math.Clamp(poleSin * sin + poleCos * cos * along, -1, 1))),
            poleLongitude + 180 + double.RadiansToDegrees(Math.Atan2(cos * east, poleSin * cos * along - poleCos * sin)));
    }

    [GeneratedRegex(@"\b(3413|3031)\b")]
    private static partial Regex Code();
}
