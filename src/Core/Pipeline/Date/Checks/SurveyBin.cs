using System.Globalization;
using CsvHelper;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Correct;

namespace IcePipeline.Pipeline.Date.Checks;

/// <summary>The snow between the layers of two summers.</summary>
internal sealed record Stratum(int StartYear, int EndYear, ReportedRate Rate);

/// <summary>A bin that has a position, as accumulation.csv gives it.</summary>
/// <param name="Strata">Between neighbouring dated layers, from the youngest down. Only across a missed layer is one longer than a year.</param>
/// <param name="Mean">Over its longest period.</param>
internal sealed record SurveyBin(double Latitude, double Longitude, Stratum[] Strata, double Mean)
{
    /// <summary>Its middle trace.</summary>
    public RadarPoint Middle { get; init; } = new("", 0);

    public double StartKm { get; init; }

    public double EndKm { get; init; }

    /// <summary>Whether a person has checked it.</summary>
    public bool Checked { get; init; }

    public static SurveyBin[] Read(byte[]? bytes)
    {
        using var table = new CsvReader(new StreamReader(new MemoryStream(bytes ?? [])), CultureInfo.InvariantCulture);
        double Number(string column) => double.TryParse(table.GetField(column), CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        var rows = new List<(SurveyBin Bin, Stratum Stratum)>();
        for (var more = table.Read() && table.ReadHeader(); more && table.Read();)
        {
            if (table.GetField("period") is "year" or "span" && Number("latitude") is var latitude && !double.IsNaN(latitude))
            {
                var rate = new ReportedRate(Number("accumulation_m_we_per_year"), Number("low_95"), Number("high_95"), Number("pick_error"), Number("density_error"), Number("dating_error"));
                var bin = new SurveyBin(latitude, Number("longitude"), [], 0)
                {
                    Middle = new RadarPoint(table.GetField("frame")!, (int)Number("trace")),
                    StartKm = Number("start_km"),
                    EndKm = Number("end_km"),
                    Checked = table.TryGetField<string>("quality", out var quality) && quality == "checked",
                };
                rows.Add((bin, new Stratum((int)Number("start_year"), (int)Number("end_year"), rate)));
            }
        }

        return
        [
            .. rows.GroupBy(row => row.Bin, row => row.Stratum).Select(bin => bin.Key with
            {
                Strata = [.. bin.OrderByDescending(stratum => stratum.StartYear).ThenBy(stratum => stratum.EndYear).DistinctBy(stratum => stratum.StartYear)],
                Mean = bin.MaxBy(stratum => stratum.EndYear - stratum.StartYear)!.Rate.MWePerYear,
            }),
        ];
    }

    /// <summary>Weighs every part of some rates alike, which takes their errors to be shared.</summary>
    public static ReportedRate Blend(IReadOnlyCollection<(ReportedRate Rate, double Weight)> rates)
    {
        double Mean(Func<ReportedRate, double> part) => Math.Round(rates.Sum(each => each.Weight * part(each.Rate)) / rates.Sum(each => each.Weight), 5);
        return new ReportedRate(Mean(rate => rate.MWePerYear), Mean(rate => rate.Low95), Mean(rate => rate.High95), Mean(rate => rate.PickError), Mean(rate => rate.DensityError), Mean(rate => rate.DatingError));
    }

    public double KmTo(double latitude, double longitude) => Geodesy.DistanceMetres(Latitude, Longitude, latitude, longitude) / 1000;

    /// <summary>The mean rate between two times, in years that are whole at the end of summer; null unless the layers cover all of it.</summary>
    public ReportedRate? RateOver(double from, double to)
    {
        // Snow is taken to fall evenly within a year, but not within several.
        var parts = Strata.Where(stratum => stratum.EndYear - stratum.StartYear == 1 || (stratum.StartYear >= from && stratum.EndYear <= to))
            .Select(stratum => (stratum.Rate, Weight: Math.Min(to, stratum.EndYear) - Math.Max(from, stratum.StartYear))).Where(part => part.Weight > 0).ToList();
        return parts.Count > 0 && Math.Abs(parts.Sum(part => part.Weight) - (to - from)) < 1e-6 ? Blend(parts) : null;
    }
}
