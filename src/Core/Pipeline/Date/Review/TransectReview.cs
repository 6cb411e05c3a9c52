using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Stacking;
using IcePipeline.Pipeline.Date.Years;

namespace IcePipeline.Pipeline.Date.Review;

/// <summary>Finds the stretches of a transect that a person should look at, and how doubtful each is.</summary>
internal static class TransectReview
{
    // An undated stretch has no wrong years, so it ranks below any dated one whose doubt is worth a row.
    private const double UndatedDoubt = 0.01, SurfaceDoubt = 0.015, LeastDoubt = 0.02, DisagreementDoubt = 0.5;

    // Twice the standard deviation of real snow about its climate.
    private const double FarFromClimate = 1.6;

    /// <returns>Along the track. What a person has checked or rejected is left out.</returns>
    public static List<ReviewItem> Of(DatedTransect transect)
    {
        var items = new List<ReviewItem>();
        var kilometres = transect.Soundings.Where(sounding => transect.LayerNames is null && sounding.Verdict == Verdict.None)
            .GroupBy(sounding => (Math.Floor(sounding.AlongMetres / BlockCutter.BlockMetres), sounding.Piece.Outline.SurfaceDoubt), (_, traces) => traces.ToArray());
        var lastEndMetres = double.NegativeInfinity;
        foreach (var traces in kilometres)
        {
            if (Judge(transect, traces) is not var (reason, doubt, detail))
            {
                continue;
            }

            var item = ReviewItem.Of(traces[0], traces[^1], reason, doubt, detail);
            if (items is [.., var last] && (last.Reason, last.Detail) == (reason, detail) && traces[0].AlongMetres - lastEndMetres < BlockCutter.BlockMetres / 10)
            {
                items[^1] = last with { EndKm = item.EndKm, End = item.End, Doubt = Math.Max(last.Doubt, item.Doubt) };
            }
            else
            {
                items.Add(item);
            }

            lastEndMetres = traces[^1].AlongMetres;
        }

        return items;
    }

    /// <returns>The strongest reason to look at about a kilometre; null if there is none.</returns>
    private static (ReviewReason Reason, double Doubt, string Detail)? Judge(DatedTransect transect, Sounding[] traces)
    {
        var middle = traces[traces.Length / 2];
        if (middle.Piece.Outline.SurfaceDoubt is { } surface)
        {
            return (ReviewReason.SurfaceJump, SurfaceDoubt, $"The surface is in doubt, since {surface}.");
        }

        var stretch = transect.Chronology?.StretchAt(middle.AlongMetres);
        var doubts = Doubts(transect, traces, stretch).Where(each => each.Doubt >= LeastDoubt).ToList();
        return doubts.Count > 0 ? doubts.MaxBy(each => each.Doubt)
            : stretch is { Doubt: not (null or DatingDoubt.UnsuitableFrames) and var why } && stretch.Summers <= stretch.OpenLayers
                ? (ReviewReason.Undated, UndatedDoubt, $"{(stretch.Summers == 0 ? "No years are given" : "Most layers have no year")}: {why.Value.Explain()}.")
            : stretch is not { Summers: > 0 } ? (ReviewReason.Undated, UndatedDoubt, (transect.Notes is [var note, ..] ? note : "No years are given."))
            : null;
    }

    private static IEnumerable<(ReviewReason Reason, double Doubt, string Detail)> Doubts(DatedTransect transect, Sounding[] traces, DatedStretch? stretch)
    {
        if (stretch?.Doubt == DatingDoubt.FlightsDisagree || transect.Chronology?.DisagreesWith.Count > 0)
        {
            yield return (ReviewReason.CrossoverDisagrees, DisagreementDoubt, "Another flight over the same snow contradicts the count.");
        }

        var dated = traces.SelectMany(sounding => sounding.Picks).Where(pick => pick.Year is not null).ToList();
        if (dated.Count == 0)
        {
            yield break;
        }

        var least = dated.MinBy(pick => transect.YearProbability(pick));
        yield return (ReviewReason.RivalCount, dated.Average(pick => 1 - transect.YearProbability(pick)),
            FormattableString.Invariant($"Another count may fit: the summer of {least.Year} has a probability of {transect.YearProbability(least):0.00}."));

        var oldest = dated.MinBy(pick => pick.Year);
        var ratio = oldest.MassMetres / (transect.Year!.LastSummer - oldest.Year!.Value + transect.Year.SinceSummerYears) / stretch!.ClimateMetresPerYear!.Value;
        if (Math.Abs(Math.Log(ratio)) > Math.Log(FarFromClimate) && oldest.Year < transect.Year.LastSummer - 2)
        {
            yield return (ReviewReason.FarFromClimate, LeastDoubt * Math.Abs(Math.Log(ratio)) / Math.Log(FarFromClimate),
                FormattableString.Invariant($"The years give far {(ratio > 1 ? "more" : "less")} snow than the place's {stretch.ClimateMetresPerYear:0.00} m w.e. a year."));
        }
    }
}
