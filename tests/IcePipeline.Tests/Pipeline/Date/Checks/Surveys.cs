using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Checks;

namespace IcePipeline.Tests.Pipeline.Date.Checks;

/// <summary>Made-up dated transects.</summary>
internal static class Surveys
{
    public const double KmPerDegree = 111.32;

    /// <summary>The snow of the years that begin in 2000, 2001 and so on.</summary>
    public static double[] History { get; } = [0.20, 0.31, 0.24, 0.18, 0.27, 0.22, 0.33, 0.19];

    public static SurveyBin Bin(double latitude, double longitude, double bias = 0, int lateYears = 0) => new(
        latitude, longitude, [.. History.Select((rate, year) => new Stratum(2000 + year + lateYears, 2001 + year + lateYears, Rate(rate + bias))).Reverse()], History.Average() + bias);

    public static ReportedRate Rate(double value) => new(value, value - 0.02, value + 0.02, 0.001, 0.01, 0);

    public static Survey Of(params (string Segment, int Year, IEnumerable<SurveyBin> Bins)[] flights) => new(
        flights.Select(flight => new TransectSummary
        {
            Id = $"{flight.Segment}_t01",
            Segment = flight.Segment,
            Season = $"{flight.Year}",
            LengthKm = 1,
            Layers = 9,
            Frames = 1,
            Traces = 1,
            Picks = 1,
            BridgedPicks = 0,
            MeanConfidence = 1,
            Simulated = false,
            Accumulation = new AccumulationSummary(new DateOnly(flight.Year, 4, 1), 9, 2000, Rate(0.24), [], [], []),
        }),
        transect => [.. flights.First(flight => flight.Segment == transect.Segment).Bins],
        reachKm: 5);
}
