using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date.Stacking;

/// <summary>Cuts a segment into blocks of a kilometre, whatever its frames and transects. Give it every trace, in order.</summary>
internal sealed class BlockCutter
{
    public const double BlockMetres = 1000;

    // An aircraft that stands still must not make one endless block.
    private const int MostTraces = 4000;

    private (double Kilometre, bool HasSurface, bool Timed, double RowSize, string? Radar) _kind;
    private int _block = -1, _traces;

    /// <summary>The number of the block that the next trace lies in. A block also ends where frames differ in scale or in radar.</summary>
    public int Next(TransectPiece piece, int trace)
    {
        var outline = piece.Outline;
        var rowSize = Math.Round(Math.Log(outline.Mapping.BinsPerRow * (outline.Time?.IntervalSeconds ?? 1)), 2);
        var kind = (Math.Floor(piece.AlongMetres[trace] / BlockMetres), outline.Surface is not null, outline.Time is not null, rowSize, outline.Recording.Radar);
        if (_block < 0 || kind != _kind || ++_traces == MostTraces)
        {
            (_kind, _block, _traces) = (kind, _block + 1, 0);
        }

        return _block;
    }
}
