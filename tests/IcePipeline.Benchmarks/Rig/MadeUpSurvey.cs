using System.Globalization;
using System.Text;
using System.Text.Json;
using IcePipeline.Campaigns.Plans;
using IcePipeline.Contracts;
using IcePipeline.Formats.Tables;
using IcePipeline.Outputs;
using IcePipeline.Outputs.Tables;
using IcePipeline.Pipeline.Grid;
using IcePipeline.Storage.Files;

namespace IcePipeline.Benchmarks.Rig;

/// <summary>A result folder's accumulation tables and report, made of given numbers with no radar behind them.</summary>
internal static class MadeUpSurvey
{
    private static readonly string[] Columns = Encoding.UTF8.GetString(AccumulationTable.Header).TrimEnd().Split(',');

    public static TransectSummary Write(IFileTree result, string segment, int flown, IReadOnlyList<YearlyBin> bins)
    {
        var transect = Summary(segment, flown, bins);
        var rows = bins.Select(bin => string.Join(',', Columns.Select(column => Convert.ToString(Cell(column, segment, bin), CultureInfo.InvariantCulture))));
        result.Write(ResultFolder.PathOf(transect.Id, TransectFiles.Rates), stream => stream.Write(Encoding.UTF8.GetBytes(string.Join('\n', [string.Join(',', Columns), .. rows, ""]))));
        return transect;
    }

    public static TransectSummary Summary(string segment, int flown, IReadOnlyList<YearlyBin> bins)
    {
        static ReportedRate Mean(IEnumerable<YearlyBin> some) => new(some.Average(bin => bin.Rate), 0, 0, 0, 0, 0);
        YearRate[] years = [.. bins.GroupBy(bin => bin.Year, (year, same) => new YearRate(year, year + 1, Mean(same)))];
        return new TransectSummary
        {
            Id = $"{segment}_t01",
            Segment = segment,
            Season = $"{flown}_Simulated",
            FlightDate = new DateOnly(flown, 4, 12),
            Files = [TransectFiles.Rates],
            LengthKm = 250,
            Layers = years.Length + 1,
            Frames = 1,
            Traces = bins.Count,
            Picks = bins.Count,
            BridgedPicks = 0,
            MeanConfidence = 1,
            Simulated = true,
            Accumulation = new AccumulationSummary(new DateOnly(flown, 4, 12), years.Length + 1, years.Min(year => year.StartYear), Mean(bins), years, [], []),
        };
    }

    public static CampaignReport Report(IReadOnlyList<TransectSummary> transects) => new()
    {
        Campaign = "made-up",
        Frames = new FrameCounts(transects.Count, transects.Count, 0, 0),
        Transects = transects,
        Model = new ReportedModel("none", "none", "no model", TrainedOnSimulatedOnly: false),
        Plan = JsonElement.Parse("{}"),
        ProgramVersion = ProgramVersion.Text,
    };

    private static object Cell(string column, string segment, YearlyBin bin) => column switch
    {
        "frame" => Csv.Text($"{segment}_001"),
        "latitude" => Math.Round(bin.Latitude, 7),
        "longitude" => Math.Round(bin.Longitude, 7),
        "period" => "year",
        "start_year" => bin.Year,
        "end_year" => bin.Year + 1,
        "accumulation_m_we_per_year" => Math.Round(bin.Rate, 5),
        "pick_error" => bin.PickError,
        "density_error" => bin.DensityError,
        "dating_error" => bin.DatingError,
        "climate_reliance" => bin.LeansOnClimate ? 1 : 0,
        _ => "",
    };
}
