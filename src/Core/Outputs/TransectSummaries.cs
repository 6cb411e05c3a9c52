using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Date.Years;
using IcePipeline.Pipeline.Score;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Outputs;

internal static class TransectSummaries
{
    private const int MaxWarnings = 20;

    /// <summary>The transect's entry in the campaign's report.</summary>
    public static TransectSummary Summarise(this DatedTransect dated)
    {
        var summary = dated.Transect.Summarise();
        int[] years = [.. dated.Ages.Values.Select(age => age.Year).OfType<int>().Distinct()];
        int[] Standing(LayerStanding standing) => [.. dated.Ages.Values.Where(age => age.Standing == standing).Select(age => age.Layer).Order()];
        return summary with
        {
            Warnings = [.. summary.Warnings, .. dated.Notes.Take(MaxWarnings)],
            FlightDate = dated.Year?.Flown,
            Density = [.. dated.DensitySources.Take(MaxWarnings)],
            DatedShare = dated.LayerNames is null ? Math.Round(dated.Soundings.Average(sounding => Array.Exists(sounding.Picks, pick => pick.Year is not null) ? 1.0 : 0), 3) : null,
            JoinedWith = dated.Chronology?.JoinedWith ?? [],
            Accumulation = dated.Mean() is not { } mean ? null : new AccumulationSummary(
                dated.Year!.Flown, years.Length, years.Min(), Report(mean), [.. dated.ByYear().Select(year => new YearRate(year.StartYear, year.StartYear + 1, Report(year.Rate)))],
                Standing(LayerStanding.AfterMissedLayer), Standing(LayerStanding.Doubled)),
        };
    }

    /// <summary>The first that its frames name, or else the year of the flight.</summary>
    public static string Season(this Transect transect) =>
        transect.Pieces.Select(piece => piece.Outline.Recording.Season).FirstOrDefault(season => season is not null)
        ?? FrameScore.PlaceOf($"{transect.Pieces[0].Source.Id}.mat", transect.Pieces[0].Outline.Recording).Season;

    public static ReportedRate Report(Rate rate) => new(
        Math.Round(rate.Value, 4), Math.Round(rate.Value - rate.HalfInterval, 4), Math.Round(rate.Value + rate.HalfInterval, 4),
        Math.Round(rate.PickError, 4), Math.Round(rate.DensityError, 4), Math.Round(rate.DatingError, 4));

    /// <summary>The same, for the layers alone.</summary>
    public static TransectSummary Summarise(this Transect transect)
    {
        var tallies = LayerTally.Of(transect);
        var buried = tallies.Where(layer => layer.Key > 0).Select(layer => layer.Value).ToList();
        return new TransectSummary
        {
            Id = transect.Id,
            Segment = transect.SegmentId,
            Season = transect.Season(),
            LengthKm = transect.LengthKm is { } length ? Math.Round(length, 3) : null,
            Layers = transect.Layers.Count,
            Frames = transect.Pieces.Count,
            Traces = transect.Pieces.Sum(piece => piece.Traces),
            Picks = tallies.Values.Sum(layer => layer.Picks),
            BridgedPicks = tallies.Values.Sum(layer => layer.Bridged),
            MeanConfidence = buried.Count == 0 ? null : Math.Round(buried.Sum(layer => layer.Confidence) / buried.Sum(layer => layer.Picks), 3),
            Simulated = transect.Simulated,
            Warnings = transect.Warnings.Count <= MaxWarnings
                ? transect.Warnings
                : [.. transect.Warnings.Take(MaxWarnings), $"{transect.Warnings.Count - MaxWarnings} more warnings are in transect.json."],
        };
    }

    /// <summary>Such as "12 summers dated along 94% of the track", or "7 layers, none dated".</summary>
    public static string LayersInWords(this TransectSummary transect) => transect switch
    {
        { Accumulation: { } snow, DatedShare: { } share } => FormattableString.Invariant($"{Words.Count(snow.DatedYears, "summer")} dated along {100 * share:0}% of the track"),
        { Accumulation: { } snow } => $"{Words.Count(snow.DatedYears, "summer")} dated",
        { Layers: 0 } => "no layers",
        _ => $"{Words.Count(transect.Layers, "layer")}, {(transect.DatedShare > 0 ? "with no whole year" : "none")} dated",
    };

    /// <summary>Such as "a bed in 93% of the traces (and 2% bridged), under 1,840 m of ice (1,210 to 2,300)".</summary>
    public static string InWords(this IceSummary ice)
    {
        var (thickness, unit) = ice.ThicknessM is null ? (ice.ThicknessBins, "rows") : (ice.ThicknessM, "m");
        var bridged = ice.BedBridgedShare > 0 ? FormattableString.Invariant($" (and {100 * ice.BedBridgedShare:0.#}% bridged)") : "";
        return thickness is null ? "no bed" : FormattableString.Invariant(
            $"a bed in {100 * ice.BedSeenShare:0.#}% of the traces{bridged}, under {thickness.Mean:N0} {unit} of ice ({thickness.Least:N0} to {thickness.Greatest:N0})");
    }
}
