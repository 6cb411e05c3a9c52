using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Formats.Tables;
using IcePipeline.Storage.Files;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;

namespace IcePipeline.Campaigns.Selection;

/// <summary>An area of the Earth. As in GeoJSON, its edges are straight in longitude and latitude.</summary>
internal sealed class Region
{
    private const long MaxFileBytes = 64 << 20;

    private static readonly JsonSerializerOptions GeoJson = new() { Converters = { new GeoJsonConverterFactory() } };

    private readonly IPreparedGeometry[] polygons;

    private Region(IEnumerable<Geometry> polygons) => this.polygons = [.. polygons.Select(PreparedGeometryFactory.Prepare)];

    /// <exception cref="UnusableInputException">It is not four numbers of degrees, or its south lies north of its north.</exception>
    public static Region OfBox(IReadOnlyList<double> box)
    {
        if (box is not [>= -180 and <= 360 and var west, >= -90 and var south, >= -180 and <= 360 and var east, <= 90 and var north] || south >= north || west == east)
        {
            throw new UnusableInputException($"--bbox is {string.Join(',', box)}; it must be west,south,east,north in degrees, such as -45,70,-35,75.");
        }

        return new([GeometryFactory.Default.ToGeometry(new Envelope(west, east < west ? east + 360 : east, south, north))]);
    }

    /// <summary>The polygons of a GeoJSON geometry, feature or feature collection, and the file's digest.</summary>
    public static (Region Region, string Digest) Read(string location)
    {
        var bytes = SideFile.Bytes(location, MaxFileBytes);
        var polygons = InputFile.Parse(location, bytes, () => Polygons(bytes));
        return (new Region(polygons), Digests.OfBytes(bytes));
    }

    /// <param name="track">Longitude and latitude of each point in turn. A longitude may lie past 180, so that the line has no jump.</param>
    public bool Touches(IReadOnlyList<double[]> track) => track.Count > 0 && ((double[])[0, -360, 360]).Any(turn =>
    {
        var points = track.Select(point => new Coordinate(point[0] + turn, point[1])).ToArray();
        Geometry line = points.Length == 1 ? new Point(points[0]) : new LineString(points);
        return Array.Exists(polygons, polygon => polygon.Intersects(line));
    });

    private static List<Geometry> Polygons(byte[] bytes)
    {
        if (!InputFile.IsText(bytes))
        {
            throw InputFile.Foreign(bytes, "GeoJSON");
        }

        using var json = JsonDocument.Parse(TextFile.Read(bytes));
        IEnumerable<Geometry?> shapes = (json.RootElement.TryGetProperty("type", out var type) ? type.GetString() : null) switch
        {
            "FeatureCollection" => json.Deserialize<FeatureCollection>(GeoJson)!.Select(feature => feature.Geometry),
            "Feature" => [json.Deserialize<IFeature>(GeoJson)!.Geometry],
            null => throw new UnusableInputException("it is not GeoJSON, since it has no \"type\"."),
            _ => [json.Deserialize<Geometry>(GeoJson)!],
        };

        var polygons = shapes.OfType<Geometry>().SelectMany(PolygonExtracter.GetPolygons).Where(polygon => !polygon.IsEmpty).ToList();
        if (polygons.Count == 0)
        {
            throw new UnusableInputException("it has no polygon. A region needs an area, which points and lines do not have.");
        }

        return polygons.TrueForAll(polygon => new Envelope(-360, 360, -90, 90).Contains(polygon.EnvelopeInternal))
            ? polygons
            : throw new UnusableInputException("its coordinates are not longitude and latitude. Save it again in EPSG:4326.");
    }
}
