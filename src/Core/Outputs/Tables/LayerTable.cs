using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Tables;

/// <summary>layers.csv: a row a pick, along the track and then from the top down.</summary>
internal static class LayerTable
{
    private static ReadOnlySpan<byte> Header =>
        "frame,trace,layer,bin,confidence,bridged,latitude,longitude,distance_km,gps_time_s,twtt_s,twtt_below_surface_s,depth_m,mass_m_we,year,accumulation_m_we_per_year,"u8
        + "elevation_m,power_db,year_probability,kind,pick_source,year_source,review\n"u8;

    public static string NameOf(Verdict verdict) => verdict switch { Verdict.Checked => "checked", Verdict.Rejected => "rejected", _ => "" };

    public static void Write(Stream stream, DatedTransect transect)
    {
        var (rows, start, place) = (new CsvCells(), new CsvCells(), new CsvCells());
        stream.Write(Header);
        foreach (var sounding in transect.Soundings)
        {
            // What a trace's rows have in common is spelled once.
            start.Clear().Text(sounding.Piece.Source.Id).Number(sounding.Trace);
            place.Clear().Number(sounding.Latitude, 7).Number(sounding.Longitude, 7).Number(sounding.DistanceKm, 4).Number(sounding.GpsTimeSeconds, 4);
            var (surfaceMetres, verdict) = (sounding.SurfaceElevationMetres, NameOf(sounding.Verdict));
            foreach (var pick in sounding.Picks)
            {
                rows.Cells(start).Number(pick.Layer).Number(pick.Bin, 2).Number(pick.Confidence, 3).Number(pick.Bridged ? 1 : 0)
                    .Cells(place).Seconds(sounding.TwoWayTimeSeconds(pick)).Seconds(pick.SecondsBelowSurface)
                    .Number(pick.DepthMetres, 3).Number(pick.MassMetres, 4).Number(pick.Year).Number(pick.AccumulationMetresPerYear, 4)
                    .Number(surfaceMetres - pick.DepthMetres, 2).Number(sounding.PowerDb(pick), 1).Number(transect.YearProbability(pick), 3)
                    .Word(transect.KindOf(pick)).Word(DatedTransect.SourceName(pick.Drawn)).Word(transect.YearSourceOf(pick)).Word(verdict).EndRow(stream);
            }
        }

        rows.Flush(stream);
    }
}
