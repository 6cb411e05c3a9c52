using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Tables;

/// <summary>layers.csv: a row a pick, along the track and then from the top down.</summary>
internal static class LayerTable
{
    private static ReadOnlySpan<byte> Header =>
        "frame,trace,layer,bin,confidence,bridged,latitude,longitude,distance_km,gps_time_s,twtt_s,twtt_below_surface_s,depth_m,mass_m_we,year,accumulation_m_we_per_year\n"u8;

    public static void Write(Stream stream, DatedTransect transect)
    {
        var (rows, start, place) = (new CsvCells(), new CsvCells(), new CsvCells());
        stream.Write(Header);
        foreach (var sounding in transect.Soundings)
        {
            // What a trace's rows have in common is spelled once.
            start.Clear().Text(sounding.Piece.Source.Id).Number(sounding.Trace);
            place.Clear().Number(sounding.Latitude, 7).Number(sounding.Longitude, 7).Number(sounding.DistanceKm, 4).Number(sounding.GpsTimeSeconds, 4);
            foreach (var pick in sounding.Picks)
            {
                rows.Cells(start).Number(pick.Layer).Number(pick.Bin, 2).Number(pick.Confidence, 3).Number(pick.Bridged ? 1 : 0)
                    .Cells(place).Seconds(sounding.TwoWayTimeSeconds(pick)).Seconds(pick.SecondsBelowSurface)
                    .Number(pick.DepthMetres, 3).Number(pick.MassMetres, 4).Number(pick.Year).Number(pick.AccumulationMetresPerYear, 4).EndRow(stream);
            }
        }

        rows.Flush(stream);
    }
}
