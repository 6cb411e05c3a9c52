namespace IcePipeline.Pipeline.Date;

internal enum PeriodKind
{
    /// <summary>From the last summer to the flight. Its rate is scaled to a whole year, and is in no mean.</summary>
    Partial,
    Year,

    /// <summary>Several years: across a missed layer, or from a layer up to the youngest.</summary>
    Span,

    /// <summary>From an earlier flight over the same snow to this one. It rests on no count, and is in no mean.</summary>
    BetweenFlights,
}

/// <summary>How far a period's rate can be trusted, in a word.</summary>
internal enum Quality
{
    Poor,
    Fair,
    Good,

    /// <summary>A person has checked the stretch.</summary>
    Checked,
}

/// <summary>The snow between two layers in one bin.</summary>
/// <param name="StartYear">The summer of the lower layer, or the year of the earlier flight.</param>
/// <param name="EndYear">The summer of the upper layer, or the year of the flight.</param>
/// <param name="DepthMetres">Of the lower layer.</param>
/// <param name="Traces">How many traces have both layers.</param>
internal sealed record Period(PeriodKind Kind, int StartYear, int EndYear, double Years, double DepthMetres, int Traces, Rate Rate)
{
    /// <summary>From this <see cref="ClimateReliance"/>, the years are said to lean on the climate.</summary>
    public const double LeansOnClimate = 0.1;

    public DateOnly FirstDay { get; init; }

    /// <summary>It is within the period.</summary>
    public DateOnly LastDay { get; init; }

    public Quality Quality { get; init; }

    /// <summary>How much less probable its years would be with no climate: 0 if the radar alone decides, and near 1 if the climate does.</summary>
    public double ClimateReliance { get; init; }

    /// <summary>Whether a person gave the year of one of its layers.</summary>
    public bool ByPerson { get; init; }
}

/// <summary>The accumulation in one bin along the track.</summary>
/// <param name="Centre">Its middle trace, which gives its place.</param>
/// <param name="Periods">From the youngest down.</param>
internal sealed record TrackBin(Sounding First, Sounding Centre, Sounding Last, IReadOnlyList<Period> Periods)
{
    /// <summary>The longest period of whole years, which is the bin's mean; null if it has none.</summary>
    public Period? Longest => Periods.Where(period => period.Kind is PeriodKind.Year or PeriodKind.Span).MaxBy(period => period.Years);
}
