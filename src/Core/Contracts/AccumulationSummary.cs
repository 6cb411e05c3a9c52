using System.Text.Json.Serialization;

namespace IcePipeline.Contracts;

/// <summary>What a transect's dated layers say of its snowfall.</summary>
/// <param name="DatedYears">How many summers have a dated layer.</param>
/// <param name="Mean">Over the track and over the whole years that are dated in each part of it.</param>
/// <param name="LayersAfterMissed">Layers above which, by the spacing, a year left none.</param>
/// <param name="LayersDoubled">The crusts: layers that lie within a year.</param>
public sealed record AccumulationSummary(
    DateOnly FlightDate,
    int DatedYears,
    int OldestYear,
    ReportedRate Mean,
    IReadOnlyList<YearRate> ByYear,
    IReadOnlyList<int> LayersAfterMissed,
    IReadOnlyList<int> LayersDoubled);

/// <summary>The snow from the end of one summer to the end of the next, averaged along the track.</summary>
public sealed record YearRate(int StartYear, int EndYear, ReportedRate Rate);

/// <summary>An accumulation rate, its 95% interval and its three standard errors, all in metres of water a year.</summary>
public sealed record ReportedRate(
    double MWePerYear,
    [property: JsonPropertyName("low_95")] double Low95,
    [property: JsonPropertyName("high_95")] double High95,
    double PickError,
    double DensityError,
    double DatingError);
