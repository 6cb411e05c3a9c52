namespace IcePipeline.Pipeline.Date;

internal enum PeriodKind
{
    /// <summary>From the last summer to the flight. Its rate is scaled to a whole year, and is in no mean.</summary>
    Partial,
    Year,

    /// <summary>Several years: across a missed layer, or from a layer up to the youngest.</summary>
    Span,
}

/// <summary>The snow between two layers in one bin.</summary>
/// <param name="StartYear">The summer of the lower layer.</param>
/// <param name="EndYear">The summer of the upper layer, or for <see cref="PeriodKind.Partial"/> the year of the flight.</param>
/// <param name="DepthMetres">Of the lower layer.</param>
/// <param name="Traces">How many traces have both layers.</param>
internal sealed record Period(PeriodKind Kind, int StartYear, int EndYear, double Years, double DepthMetres, int Traces, Rate Rate);

/// <summary>The accumulation in one bin along the track.</summary>
/// <param name="Centre">Its middle trace, which gives its place.</param>
/// <param name="Periods">From the youngest down.</param>
internal sealed record TrackBin(Sounding First, Sounding Centre, Sounding Last, IReadOnlyList<Period> Periods)
{
    /// <summary>The longest period of whole years, which is the bin's mean; null if it has none.</summary>
    public Period? Longest => Periods.Where(period => period.Kind != PeriodKind.Partial).MaxBy(period => period.Years);
}
