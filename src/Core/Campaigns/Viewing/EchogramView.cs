using IcePipeline.Outputs.Pictures;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Campaigns.Viewing;

/// <summary>Where a transect's traces and bins lie on the viewer's axes, which are those of its echogram.png.</summary>
/// <param name="X">Of a piece and a trace, which may be fractional.</param>
/// <param name="Y">Of a piece, a trace and a bin.</param>
internal sealed record EchogramView(Transect Transect, ViewAxis Across, ViewAxis Down, Func<TransectPiece, double, double> X, Func<TransectPiece, int, double, double> Y)
{
    /// <summary>Null if the point is in none of the transect's traces.</summary>
    public PlacedPoint? Place(RadarPoint point) =>
        Transect.Pieces.FirstOrDefault(piece => piece.Source.Id == point.Frame && point.Trace >= piece.FirstTrace && point.Trace < piece.EndTrace) is { } piece
            ? new PlacedPoint(point, Math.Round(X(piece, point.Trace), 4), Math.Round(Y(piece, point.Trace, point.Bin), 3))
            : null;

    /// <summary>Snow is shown below its surface.</summary>
    public static EchogramView Flattened(Transect transect)
    {
        var view = new TransectView(transect);
        return new EchogramView(
            transect,
            ViewAxis.Of(view.Across.Title, view.Across.From, view.Across.To),
            ViewAxis.Of(view.Down.Title, view.Down.From, view.Down.To),
            (piece, trace) => view.Across.ValueAt(view.X(piece, trace)),
            (piece, trace, bin) => view.Down.ValueAt(view.Y(piece, trace, bin)));
    }

    /// <summary>A depth sounder's frames are not flattened.</summary>
    public static EchogramView AsRecorded(Transect transect)
    {
        var timed = transect.Pieces.All(piece => piece.Outline.Time is not null);
        double Y(TransectPiece piece, int trace, double bin) => timed ? 1e6 * piece.Outline.Time!.TwoWayTimeSeconds(trace, bin) : bin;
        var traces = transect.Pieces.SelectMany(piece => Enumerable.Range(piece.FirstTrace, piece.Traces), (piece, trace) => (Piece: piece, Trace: trace)).ToList();
        var (top, bottom) = (traces.Min(at => Y(at.Piece, at.Trace, -0.5)), traces.Max(at => Y(at.Piece, at.Trace, at.Piece.Outline.Bins - 0.5)));
        return Flattened(transect) with { Down = ViewAxis.Of(timed ? "Two-way time (µs)" : "Row", top, bottom), Y = Y };
    }
}
