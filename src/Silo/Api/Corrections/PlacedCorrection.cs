using IcePipeline.Campaigns.Viewing;
using IcePipeline.Pipeline.Correct;

namespace IcePipeline.Silo.Api.Corrections;

/// <summary>A correction that reaches a transect, on the viewer's axes.</summary>
/// <param name="X">With 'y', some of its points. One that lies before or after the transect is put at that end.</param>
/// <param name="Overruled">What the result would have said without it.</param>
/// <param name="Miss">Why it hit nothing.</param>
internal sealed record PlacedCorrection(string Id, CorrectionAction Action, int? Year, string Where, double[] X, double[] Y, string Source, DateTimeOffset Time, string? Overruled, string? Miss)
{
    private const int MostListed = 1000, MostPoints = 100;

    /// <summary>The newest first. Of those that a core gives, only the ones that hit this segment are listed.</summary>
    public static List<PlacedCorrection> Of(CorrectedTransect transect)
    {
        var (active, hits) = (transect.Corrections.Active, transect.Hits.DistinctBy(hit => hit.Id).ToDictionary(hit => hit.Id));
        var reaching = SegmentCorrections.Select(active.Select(kept => kept.Correction), transect.Summary.Segment, [.. transect.Open.Record.Frames.Select(frame => frame.Id)])
            .ToHashSet(ReferenceEqualityComparer.Instance);
        return
        [
            .. active.Reverse().Where(kept => reaching.Contains(kept.Correction) && (kept.Correction.Core is null || hits.GetValueOrDefault(kept.Id)?.Layer is not null))
                .Take(MostListed).Select(kept => Place(kept, transect.Open.View, hits.GetValueOrDefault(kept.Id))),
        ];
    }

    private static PlacedCorrection Place(KeptCorrection kept, EchogramView? view, CorrectionHit? hit)
    {
        var correction = kept.Correction;
        var some = correction.Points.Where((_, index) => index % (1 + correction.Points.Count / MostPoints) == 0 || index == correction.Points.Count - 1);
        PlacedPoint?[] points = view is null ? [] : [.. some.Select(point => view.Place(point) ?? (correction.Action is CorrectionAction.Check or CorrectionAction.Reject ? AtEnd(view, point) : null))];
        var placed = points.OfType<PlacedPoint>().ToList();
        return new PlacedCorrection(
            kept.Id, correction.Action, correction.Year, correction.Where(), [.. placed.Select(point => point.X)], [.. placed.Select(point => point.Y)], kept.Source, kept.Time, hit?.Overruled, hit?.Miss);
    }

    private static PlacedPoint AtEnd(EchogramView view, RadarPoint point) =>
        new(point, point.IsAtOrBefore(view.Transect.Pieces[0].Source.Id, view.Transect.Pieces[0].FirstTrace) ? view.Across.From : view.Across.To, 0);
}
