using IcePipeline.Outputs.Charts;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Outputs.Pictures;

/// <summary>Where a transect's traces and bins fall in its picture.</summary>
internal sealed class TransectView
{
    private const int MaxWidth = 1700;
    private const int MaxHeight = 1100;

    private readonly Dictionary<TransectPiece, (Datum Datum, double[] Along)> _pieces = new(ReferenceEqualityComparer.Instance);
    private readonly bool _timed;
    private readonly bool _inKm;

    // A plain picture by itself is shown as its owner knows it: whole, and not flattened.
    private readonly bool _asInFile;

    public TransectView(Transect transect)
    {
        _timed = transect.Pieces.All(piece => piece.Outline.Time is not null);
        _asInFile = !_timed && transect.Pieces.Count == 1;
        _inKm = transect.Located && transect.EndMetres > transect.StartMetres;
        var (traces, end) = (-1.0, double.NaN);
        foreach (var piece in transect.Pieces)
        {
            // Counted in traces, a gap is as wide as the traces that would fill it.
            var spacing = (piece.AlongMetres[^1] - piece.AlongMetres[0]) / (piece.AlongMetres.Length - 1);
            var steps = Math.Round((piece.AlongMetres[piece.FirstTrace] - end) / spacing);
            var origin = traces + (double.IsFinite(steps) ? Math.Max(1, steps) : 1) - piece.FirstTrace;
            (traces, end) = (origin + piece.EndTrace - 1, piece.AlongMetres[piece.EndTrace - 1]);
            _pieces[piece] = (Datum.Of(piece.Outline), [.. piece.AlongMetres.Select((metres, trace) => _inKm ? metres / 1000 : origin + trace)]);
        }

        var (first, last) = (transect.Pieces[0], transect.Pieces[^1]);
        var (left, right) = (Along(first, first.FirstTrace - 0.5), Along(last, last.EndTrace - 0.5));
        var (top, bottom) = DepthRange(transect);
        var columns = _inKm ? (right - left) * 1000 / Odometer.NominalColumnMetres : right - left;
        var rows = (bottom - top) / (_asInFile ? 1 : RowSize(first));
        var zoom = Math.Min(MaxWidth / columns, MaxHeight / rows);
        var (width, height) = _asInFile ? (Math.Clamp(columns * zoom, 760, MaxWidth), Math.Max(400, rows * zoom)) : (Math.Clamp(columns * 4, 900, MaxWidth), Math.Clamp(rows * 2, 480, 860));
        var datum = _pieces.Values.Any(piece => piece.Datum.IsSurface) ? "the surface" : "the top of the frame";
        Across = new Axis(_inKm ? "Distance along the segment (km)" : "Trace", left, right, (int)width, !_inKm);
        Down = new Axis(_timed ? $"Two-way time below {datum} (ns)" : _asInFile ? "Row" : $"Rows below {datum}", top, bottom, (int)height, !_timed);
    }

    public Axis Across { get; }

    public Axis Down { get; }

    /// <summary>The pixel of a trace, which may be fractional.</summary>
    public double X(TransectPiece piece, double trace) => Across.PixelAt(Along(piece, trace));

    public double Y(TransectPiece piece, int trace, double bin) => Down.PixelAt(Depth(piece, trace, bin));

    public double Along(TransectPiece piece, double trace)
    {
        var along = _pieces[piece].Along;
        var before = Math.Clamp((int)trace, 0, Math.Max(0, along.Length - 2));
        var step = along.Length > 1 ? along[before + 1] - along[before] : _inKm ? Odometer.NominalColumnMetres / 1000 : 1;
        return along[before] + (trace - before) * step;
    }

    private double RowSize(TransectPiece piece) => _timed ? _pieces[piece].Datum.RowSize * 1e9 : piece.Outline.Mapping.BinsPerRow;

    public double Depth(TransectPiece piece, int trace, double bin) => _asInFile ? bin : _pieces[piece].Datum.RowsBelow(trace, bin) * RowSize(piece);

    private (double Top, double Bottom) DepthRange(Transect transect)
    {
        if (_asInFile)
        {
            return (-0.5, transect.Pieces[0].Outline.Bins - 0.5);
        }

        var row = RowSize(transect.Pieces[0]);
        var top = transect.Pieces.Min(piece => (-0.5 - Math.Min(_pieces[piece].Datum.Row, 16)) * RowSize(piece));
        var bottom = transect.Pieces.Max(piece => (Array.FindLastIndex(piece.Outline.Preview, level => level > 0) / piece.Outline.Mapping.Columns + 0.5 - _pieces[piece].Datum.Row) * RowSize(piece));
        var deepest = transect.Pieces.SelectMany(piece => piece.Layers.Where(layer => layer.Number > 0)
            .SelectMany(layer => Enumerable.Range(layer.Picks.FirstTrace, layer.Picks.Bins.Length).Where(trace => trace % 8 == 0)
                .Select(trace => Depth(piece, trace, layer.Picks.BinAt(trace))))).DefaultIfEmpty(bottom).Max();

        // Enough is left below the deepest layer to see whether one was missed.
        return (top, Math.Max(top + row, Math.Min(bottom, Math.Max(1.2 * deepest + 30 * row, 250 * row))));
    }
}
