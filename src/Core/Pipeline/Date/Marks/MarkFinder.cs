using IcePipeline.Common;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Stacking;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date.Marks;

/// <summary>Finds the reflector that each point of a correction means, while a segment is stacked. The reflector need not be traced.</summary>
internal sealed class MarkFinder
{
    /// <summary>Further from the track, a core's layers may lie a year's thickness higher or lower.</summary>
    public const double CoreReachMetres = 1000;

    // A point this near a pick means that pick. Otherwise it lies about so far from its reflector, and at most three times as far.
    private const double OnPickRows = 1.5, PointErrorRows = 2;

    // A core's depth is also off by the error of the density, and by how the snow varies between the core and the track.
    private const double CoreErrorShare = 0.01;

    // Whoever names a summer means the reflector that is plain to see. One that is this much brighter is e times as likely.
    private const double BrighterDb = 4;

    private readonly ILookup<string, (Correction Correction, int Point)> _byFrame;
    private readonly ILookup<(double Latitude, double Longitude), Correction> _byCore;
    private readonly Dictionary<(string Id, int Point), Mark> _found = [];

    public MarkFinder(SegmentCorrections corrections)
    {
        var naming = corrections.Of(CorrectionAction.Year, CorrectionAction.Crust, CorrectionAction.Delete, CorrectionAction.Join, CorrectionAction.Line);
        _byCore = naming.Where(correction => correction.Core is not null).ToLookup(correction => (correction.Core!.Latitude, correction.Core.Longitude));
        _byFrame = naming.Where(correction => correction.Core is null)
            .SelectMany(correction => Enumerable.Range(0, correction.Action == CorrectionAction.Join ? 2 : 1).Select(point => (correction, point)))
            .ToLookup(each => each.correction.Points[each.point].Frame);
    }

    public IReadOnlyCollection<Mark> Found => _found.Values;

    public void Search(int block, List<Sounding> traces, BlockStack stack)
    {
        foreach (var piece in traces.Select(sounding => sounding.Piece).Distinct<TransectPiece>(ReferenceEqualityComparer.Instance))
        {
            foreach (var (correction, index) in _byFrame[piece.Source.Id].Where(each => each.Correction.Points[each.Point].Trace < piece.Outline.Traces))
            {
                // A frame's first traces may be left to the frame before. A point there is followed along the layers to the first that is kept.
                var point = correction.Points[index];
                var trace = Math.Max(point.Trace, piece.FirstTrace);
                var probe = traces.FindIndex(sounding => ReferenceEquals(sounding.Piece, piece) && sounding.Trace == trace);
                if (probe >= 0 && !_found.ContainsKey((correction.Id(), index)))
                {
                    var (sounding, rows) = (traces[probe], Follow(piece.Source.Frame, point, trace));
                    _found[(correction.Id(), index)] = new Mark(correction, index, block, Nearest(sounding, probe, stack, rows, PointErrorRows, correction), sounding.AlongMetres)
                    {
                        MassMetres = sounding.Firn is { } firn && piece.Outline.Time is not null
                            ? firn.Scale.MassMetres(stack.Levelling.LevelAt(probe, rows) * Datum.Of(piece.Outline).RowSize)
                            : double.NaN,
                        PickedEchoes = [.. stack.Echoes.Index().Where(echo => sounding.Picks.Any(pick => echo.Item.Layers.Contains(pick.Layer))).Select(echo => echo.Index)],
                    };
                }
            }
        }

        foreach (var core in _byCore)
        {
            SearchCore(block, traces, stack, core);
        }
    }

    private static double Follow(TracedFrame frame, RadarPoint point, int trace)
    {
        var datum = Datum.Of(frame.Outline);
        var layers = frame.Layers.Select(layer => (From: datum.RowsBelow(point.Trace, layer.BinAt(point.Trace)), To: datum.RowsBelow(trace, layer.BinAt(trace))));
        return Levelling.Interpolate([(0, 0), .. layers.Where(layer => layer is { From: > 0, To: > 0 }).Order()], datum.RowsBelow(point.Trace, point.Bin));
    }

    /// <param name="rows">Below the surface.</param>
    private static int? Nearest(Sounding sounding, int probe, BlockStack stack, double rows, double errorRows, Correction correction)
    {
        var datum = Datum.Of(sounding.Piece.Outline);
        var picks = sounding.Picks.Where(pick => pick.Layer > 0).Select(pick => (pick.Layer, Rows: datum.RowsBelow(sounding.Trace, pick.Bin))).ToList();
        var level = stack.Levelling.LevelAt(probe, rows);
        double Distance(Echo echo) => Math.Abs(picks.FindIndex(pick => echo.Layers.Contains(pick.Layer)) is >= 0 and var at ? picks[at].Rows - rows : echo.Row - level);
        double Score(Echo echo) => correction.Core is null && Distance(echo) <= OnPickRows && picks.Exists(pick => echo.Layers.Contains(pick.Layer))
            ? 1000 - Distance(echo)
            : (correction.Action == CorrectionAction.Year ? echo.PowerDb / BrighterDb : 0) - Math.Pow(Distance(echo) / errorRows, 2) / 2;
        return stack.Echoes.Where(echo => Distance(echo) <= 3 * errorRows).MaxBy(Score) is { } best ? stack.Echoes.IndexOf(best) : null;
    }

    private void SearchCore(int block, List<Sounding> traces, BlockStack stack, IGrouping<(double Latitude, double Longitude), Correction> core)
    {
        double Away(Sounding sounding) => Geodesy.DistanceMetres(core.Key.Latitude, core.Key.Longitude, sounding.Latitude, sounding.Longitude);
        if (Away(traces[traces.Count / 2]) > CoreReachMetres + BlockCutter.BlockMetres)
        {
            return;
        }

        var (probe, sounding) = traces.Index().Where(each => each.Item is { Firn: not null, Piece.Outline.Time: not null } && Away(each.Item) <= CoreReachMetres)
            .OrderBy(each => Away(each.Item)).FirstOrDefault();
        foreach (var correction in core.Where(correction => sounding is not null && !(_found.GetValueOrDefault((correction.Id(), 0))?.AwayMetres <= Away(sounding))))
        {
            var rows = sounding.Firn!.Scale.SecondsAt(correction.Core!.DepthM) / Datum.Of(sounding.Piece.Outline).RowSize;
            var echo = Nearest(sounding, probe, stack, rows, double.Hypot(PointErrorRows, CoreErrorShare * rows), correction);
            _found[(correction.Id(), 0)] = new Mark(correction, 0, block, echo, sounding.AlongMetres, Away(sounding));
        }
    }
}
