using IcePipeline.Common;
using IcePipeline.Formats.Tables;
using IcePipeline.Pipeline.Date;

namespace IcePipeline.Outputs.Tables;

/// <summary>accumulation.csv: a row for each period in each bin along the track.</summary>
internal static class AccumulationTable
{
    public static ReadOnlySpan<byte> Header =>
        "frame,trace,latitude,longitude,distance_km,start_km,end_km,period,start_year,end_year,years,traces,depth_m,"u8
        + "accumulation_m_we_per_year,low_95,high_95,pick_error,density_error,dating_error,elevation_m,first_day,last_day,quality,climate_reliance,year_source\n"u8;

    public static void Write(Stream stream, DatedTransect transect)
    {
        var rows = new CsvCells();
        stream.Write(Header);
        foreach (var (first, centre, last, periods) in transect.Bins)
        {
            foreach (var period in periods)
            {
                var (rate, half) = (period.Rate, period.Rate.HalfInterval);
                rows.Text(centre.Piece.Source.Id).Number(centre.Trace).Number(centre.Latitude, 7).Number(centre.Longitude, 7)
                    .Number(centre.DistanceKm, 4).Number(first.DistanceKm, 4).Number(last.DistanceKm, 4)
                    .Word(Json.Name(period.Kind)).Number(period.StartYear).Number(period.EndYear).Number(period.Years, 2).Number(period.Traces).Number(period.DepthMetres, 3)
                    .Number(rate.Value, 5).Number(rate.Value - half, 5).Number(rate.Value + half, 5)
                    .Number(rate.PickError, 5).Number(rate.DensityError, 5).Number(rate.DatingError, 5)
                    .Number(centre.SurfaceElevationMetres, 2).Day(period.FirstDay).Day(period.LastDay)
                    .Word(Json.Name(period.Quality)).Number(period.ClimateReliance, 3).Word(DatedTransect.SourceName(period.ByPerson)).EndRow(stream);
            }
        }

        rows.Flush(stream);
    }
}
