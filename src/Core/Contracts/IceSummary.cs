namespace IcePipeline.Contracts;

/// <summary>What a depth sounder found along a transect.</summary>
/// <param name="BedSeenShare">The share of the traces in which the bed was seen.</param>
/// <param name="BedBridgedShare">The share in which it was interpolated across a short gap. The rest have no bed.</param>
/// <param name="ThicknessM">Null without a bed, or without a time axis.</param>
/// <param name="ThicknessBins">Null without a bed.</param>
public sealed record IceSummary(double BedSeenShare, double BedBridgedShare, ThicknessRange? ThicknessM, ThicknessRange? ThicknessBins)
{
    /// <summary>Each class's share of the pixels, by name; null unless the task gives classes.</summary>
    public IReadOnlyDictionary<string, double>? ClassShares { get; init; }
}

/// <summary>Over the traces that have both a surface and a bed.</summary>
public sealed record ThicknessRange(double Mean, double Least, double Greatest);
