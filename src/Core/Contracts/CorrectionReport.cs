namespace IcePipeline.Contracts;

/// <summary>What the campaign's corrections did.</summary>
/// <param name="Version">A digest of the corrections in force. It changes with every edit.</param>
/// <param name="Applied">How many changed or confirmed something.</param>
/// <param name="Unused">How many hit nothing.</param>
/// <param name="Outcomes">Those that hit nothing first, then those that overruled something, and 2,000 at most.</param>
public sealed record CorrectionReport(string Version, int Applied, int Unused, IReadOnlyList<CorrectionOutcome> Outcomes);

/// <summary>What one correction did.</summary>
/// <param name="Where">The place that it names, in words.</param>
/// <param name="Source">The file, flag or program that it came from.</param>
/// <param name="Hits">None if it hit nothing.</param>
/// <param name="Miss">Why it hit nothing; null if it hit something.</param>
public sealed record CorrectionOutcome(string Id, string Action, int? Year, string Where, string Source, IReadOnlyList<CorrectedPlace> Hits, string? Miss);

/// <summary>Where a correction applied.</summary>
/// <param name="Layer">The number, in this result, of the reflector that it named. An untraced one has a number but no picks.</param>
/// <param name="Km">Along the segment.</param>
/// <param name="Overruled">What the result would have said without it; null if nothing else.</param>
public sealed record CorrectedPlace(string Segment, int? Layer, double? Km, string? Overruled);
