using IcePipeline.Formats.Tables;

namespace IcePipeline.Simulation;

/// <summary>What a field party would measure, without error, at the middle of each simulated segment. Both tables are in SUMup's form.</summary>
internal static class FieldTruth
{
    private const int CoreSamples = 160;
    private const double SampleMetres = 0.25;

    public static void WriteCores(Stream stream, IEnumerable<(SimulatedSegment Segment, int Traces)> segments)
    {
        var rows = new CsvCells();
        stream.Write("profile_key,latitude,longitude,midpoint,density,method\n"u8);
        foreach (var (segment, traces) in segments)
        {
            var (latitude, longitude) = segment.Position(traces / 2);
            foreach (var depth in Enumerable.Range(0, CoreSamples + 1).Select(sample => sample * SampleMetres))
            {
                rows.Text(segment.Id).Number(latitude, 5).Number(longitude, 5).Number(depth, 2).Number(1000 * segment.Scene.Site.DensityAt(depth), 1).Text("simulated").EndRow(stream);
            }
        }

        rows.Flush(stream);
    }

    public static void WriteAccumulation(Stream stream, IEnumerable<(SimulatedSegment Segment, int Traces)> segments)
    {
        var rows = new CsvCells();
        stream.Write("name,start_date,end_date,start_year,end_year,smb,latitude,longitude,method\n"u8);
        foreach (var (segment, traces) in segments)
        {
            var ((latitude, longitude), mass) = (segment.Position(traces / 2), segment.Snow.MassAbove(traces / 2 * segment.Scene.Radar.TraceMetres));
            for (var age = 2; age < mass.Length; age++)
            {
                var start = segment.Scene.Flight.Date.Year - age;
                rows.Text(segment.Id).Text($"{start}-09-01").Text($"{start + 1}-08-31").Number(start).Number(start + 1)
                    .Number(mass[age] - mass[age - 1], 4).Number(latitude, 5).Number(longitude, 5).Text("simulated").EndRow(stream);
            }
        }

        rows.Flush(stream);
    }
}
