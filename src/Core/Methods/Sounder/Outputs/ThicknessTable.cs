using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Methods.Sounder.Outputs;

/// <summary>thickness.csv: a row for every trace, with empty cells where there is no surface or no bed.</summary>
internal static class ThicknessTable
{
    public const string FileName = "thickness.csv";

    private static ReadOnlySpan<byte> Header =>
        "frame,trace,latitude,longitude,distance_km,gps_time_s,surface_bin,bed_bin,bed_confidence,bridged,"u8 +
        "surface_twtt_s,bed_twtt_s,thickness_bins,thickness_m,surface_elevation_m,bed_elevation_m\n"u8;

    public static void Write(Stream stream, DatedTransect transect)
    {
        var rows = new CsvCells();
        stream.Write(Header);
        foreach (var sounding in transect.Soundings)
        {
            var (surface, bed) = (transect.PickOf(sounding, IceColumn.Surface), transect.PickOf(sounding, IceColumn.Bed));
            var elevation = IceColumn.SurfaceElevationMetres(sounding);
            int? bridged = surface is null && bed is null ? null : surface?.Bridged == true || bed?.Bridged == true ? 1 : 0;
            double Time(LayerPick? pick) => pick is { } known ? sounding.TwoWayTimeSeconds(known) : double.NaN;
            rows.Text(sounding.Piece.Source.Id).Number(sounding.Trace)
                .Number(sounding.Latitude, 7).Number(sounding.Longitude, 7).Number(sounding.DistanceKm, 4).Number(sounding.GpsTimeSeconds, 4)
                .Number(surface?.Bin, 2).Number(bed?.Bin, 2).Number(bed?.Confidence, 3).Number(bridged).Seconds(Time(surface)).Seconds(Time(bed))
                .Number(bed?.Bin - surface?.Bin, 2).Number(bed?.DepthMetres, 1).Number(elevation, 1).Number(elevation - bed?.DepthMetres, 1).EndRow(stream);
        }

        rows.Flush(stream);
    }
}
