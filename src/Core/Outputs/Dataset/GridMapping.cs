using IcePipeline.Common;
using IcePipeline.Formats.Hdf5;
using static IcePipeline.Formats.Hdf5.NetCdfWriter;

namespace IcePipeline.Outputs.Dataset;

/// <summary>A polar projection as CF's attributes (appendix F), and as the well-known text from which GDAL takes its EPSG code.</summary>
internal static class GridMapping
{
    public static Hdf5Attribute[] Of(PolarProjection map) =>
    [
        Text("grid_mapping_name", "polar_stereographic"),
        Hdf5Attribute.Number("latitude_of_projection_origin", 90.0 * map.Sign),
        Hdf5Attribute.Number("standard_parallel", map.Sign * map.TrueLatitude),
        Hdf5Attribute.Number("straight_vertical_longitude_from_pole", map.CentralLongitude),
        Hdf5Attribute.Number("false_easting", 0.0),
        Hdf5Attribute.Number("false_northing", 0.0),
        Hdf5Attribute.Number("semi_major_axis", 6_378_137.0),
        Hdf5Attribute.Number("inverse_flattening", 298.257223563),
        Text("crs_wkt", WellKnownText(map)),
    ];

    private static string WellKnownText(PolarProjection map) => FormattableString.Invariant($"""
        PROJCS["WGS 84 / {(map.Sign > 0 ? "NSIDC Sea Ice Polar Stereographic North" : "Antarctic Polar Stereographic")}",
        GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]],
        PROJECTION["Polar_Stereographic"],PARAMETER["latitude_of_origin",{map.Sign * map.TrueLatitude}],PARAMETER["central_meridian",{map.CentralLongitude}],
        PARAMETER["false_easting",0],PARAMETER["false_northing",0],UNIT["metre",1],AUTHORITY["EPSG","{map.EpsgCode}"]]
        """).ReplaceLineEndings("");
}
