namespace IcePipeline.Contracts;

/// <summary>One season's transects together.</summary>
/// <param name="Accumulation">The mean of the dated transects' means, weighted by their traces; null if none is dated.
/// Seasons differ in places and years, so compare them by <see cref="SeasonComparison"/>.</param>
public sealed record SeasonSummary(
    string Season, int Segments, int Transects, double? LengthKm, int DatedTransects, int? OldestYear, ReportedRate? Accumulation, bool Simulated);
