using System.Globalization;
using System.Text;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Outputs.Tables;
using IcePipeline.Storage.Files;

namespace IcePipeline.Outputs.Dataset;

/// <summary>The campaign's accumulation.csv: every transect's rows, behind the columns that tell transects apart and put them on a map.</summary>
internal static class CampaignTable
{
    public static IReadOnlyList<string> Columns { get; } =
        ["transect", "segment", "season", "flight_date", "simulated", "epsg", "x_m", "y_m", .. Encoding.UTF8.GetString(AccumulationTable.Header).TrimEnd().Split(',')];

    public static void Write(Stream stream, IFileTree result, IEnumerable<TransectSummary> transects)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        writer.Write(string.Join(',', Columns) + "\n");
        foreach (var transect in transects)
        {
            var names = string.Create(
                CultureInfo.InvariantCulture,
                $"{Csv.Text(transect.Id)},{Csv.Text(transect.Segment)},{Csv.Text(transect.Season)},{transect.FlightDate:yyyy-MM-dd},{(transect.Simulated ? 1 : 0)},");
            var (lastPlace, projected) = ((double.NaN, double.NaN), ",,,");
            foreach (var row in RateRows.Of(result, transect))
            {
                var place = (row.Number("latitude"), row.Number("longitude"));
                (lastPlace, projected) = (place, place.Equals(lastPlace) ? projected : Projected(place));
                writer.Write(names);
                writer.Write(projected);
                writer.Write(row.Line);
            }
        }
    }

    private static string Projected((double Latitude, double Longitude) place)
    {
        var map = PolarProjection.Of(place.Latitude);
        var (x, y) = map.Project(place.Latitude, place.Longitude);
        return double.IsNaN(x) ? ",,," : string.Create(CultureInfo.InvariantCulture, $"{map.EpsgCode},{1000 * x:F1},{1000 * y:F1},");
    }
}
