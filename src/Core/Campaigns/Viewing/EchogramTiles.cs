using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IcePipeline.Formats.Pictures;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Campaigns.Viewing;

/// <summary>
/// Tile i of level n spans the whole of the down axis, and the across axis from its start plus i × Span × 2ⁿ. Level 0 has a pixel for
/// each column that the model saw, and the last level fits in one tile.
/// </summary>
internal sealed record TileGrid(int Levels, int Width, int Height, double Span);

/// <summary>Draws a transect's echogram in upright strips. Only the track is averaged down, since it is a hundred times longer than the picture is deep.</summary>
internal sealed class EchogramTiles
{
    private const int Width = 256, MaxHeight = 2048;

    private readonly IReadOnlyList<TransectPiece> pieces;
    private readonly EchogramView view;
    private readonly Lazy<byte[]>[] shades;

    public EchogramTiles(EchogramView view)
    {
        (pieces, this.view) = (view.Transect.Pieces, view);

        // An aircraft that stands still gives columns of no width.
        var widths = pieces.Select(ColumnWidth).Where(width => width > 0).DefaultIfEmpty(view.Across.Length()).Order().ToList();
        var columns = Math.Clamp(view.Across.Length() / widths[widths.Count / 2], 1, 1 << 28);
        var rows = view.Down.Length() / RowHeight(pieces[0], pieces[0].FirstTrace);
        var levels = 1 + Math.Max(0, (int)Math.Ceiling(Math.Log2(columns / Width)));
        Grid = new TileGrid(levels, Width, Math.Clamp((int)Math.Round(rows), 1, MaxHeight), view.Across.Length() * Width / columns);
        shades = [.. Enumerable.Range(0, levels).Select(level => new Lazy<byte[]>(() => Shades(level)))];
    }

    public TileGrid Grid { get; }

    public long Bytes => pieces.Sum(piece => piece.Outline.Preview.Length + 80L * piece.Outline.Traces);

    public bool Has(int level, int index) => level >= 0 && level < Grid.Levels && index >= 0 && index * Span(level) < view.Across.Length();

    /// <summary>A grey PNG, transparent where there is no data.</summary>
    public byte[] Png(int level, int index)
    {
        var shade = shades[level].Value;
        return GreyPng.Write(Width, Grid.Height, Array.ConvertAll(Average(level, index), mean => shade[mean]), zeroIsTransparent: true);
    }

    private double Span(int level) => Grid.Span * (1L << level);

    private double ColumnWidth(TransectPiece piece) =>
        (view.X(piece, piece.EndTrace - 0.5) - view.X(piece, piece.FirstTrace - 0.5)) / piece.Traces * piece.Outline.Mapping.TracesPerColumn;

    private double RowHeight(TransectPiece piece, int trace) => view.Y(piece, trace, piece.Outline.Mapping.BinAt(trace, 1)) - view.Y(piece, trace, piece.Outline.Mapping.BinAt(trace, 0));

    /// <summary>The mean level of each pixel, row by row.</summary>
    private byte[] Average(int level, int index)
    {
        var (left, scale) = (view.Across.From + index * Span(level), Width / Span(level));
        var (sums, counts) = (new int[Width * Grid.Height], new int[Width * Grid.Height]);
        foreach (var piece in pieces)
        {
            double PixelAt(double trace) => (view.X(piece, Math.Clamp(trace, piece.FirstTrace - 0.5, piece.EndTrace - 0.5)) - left) * scale;
            if (PixelAt(piece.FirstTrace - 0.5) < Width && PixelAt(piece.EndTrace - 0.5) > 0)
            {
                Add(piece, Strips(piece, PixelAt), sums, counts);
            }
        }

        var means = new byte[sums.Length];
        for (var at = 0; at < means.Length; at++)
        {
            means[at] = (byte)((sums[at] + counts[at] / 2) / Math.Max(1, counts[at]));
        }

        return means;
    }

    private List<Strip> Strips(TransectPiece piece, Func<double, double> pixelAt)
    {
        var (mapping, strips) = (piece.Outline.Mapping, new List<Strip>());
        for (var column = 0; column < mapping.Columns; column++)
        {
            var (from, to) = (pixelAt(mapping.TraceAt(column - 0.5)), pixelAt(mapping.TraceAt(column + 0.5)));
            if (from >= to || to <= 0 || from >= Width)
            {
                continue;
            }

            // A column covers the pixels whose middles it holds, or failing that the one that holds its own.
            var (first, end) = ((int)Math.Round(from), (int)Math.Round(to));
            (first, end) = end > first ? (first, end) : ((int)Math.Floor((from + to) / 2), (int)Math.Floor((from + to) / 2) + 1);
            var trace = mapping.NearestTrace(column);
            var (rowHeight, pixelHeight) = (RowHeight(piece, trace), view.Down.Length() / Grid.Height);
            var topRow = (view.Down.From + pixelHeight / 2 - view.Y(piece, trace, mapping.BinAt(trace, 0))) / rowHeight;
            var strip = new Strip(column, 1, Math.Max(0, first), Math.Min(Width, end), (float)topRow + 0.5f, (float)(pixelHeight / rowHeight));
            if (strips is [.., var last] && (last.Left, last.Right) == (strip.Left, strip.Right) && Math.Abs(last.TopRow - strip.TopRow) < 0.25)
            {
                strips[^1] = last with { Columns = column + 1 - last.FirstColumn };
            }
            else
            {
                strips.Add(strip);
            }
        }

        return strips;
    }

    // Row by row, the order in which both pictures lie in memory.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(TransectPiece piece, List<Strip> strips, int[] sums, int[] counts)
    {
        var (preview, rows, columns) = (piece.Outline.Preview, piece.Outline.Mapping.Rows, piece.Outline.Mapping.Columns);
        for (var y = 0; y < Grid.Height; y++)
        {
            foreach (ref readonly var strip in CollectionsMarshal.AsSpan(strips))
            {
                var row = strip.TopRow + y * strip.RowStep;
                var (sum, count) = (0, 0);
                foreach (var level in row >= 0 && row < rows ? preview.AsSpan((int)row * columns + strip.FirstColumn, strip.Columns) : [])
                {
                    sum += level;
                    count += level > 0 ? 1 : 0;
                }

                for (var at = y * Width + strip.Left; at < y * Width + strip.Right; at++)
                {
                    sums[at] += sum;
                    counts[at] += count;
                }
            }
        }
    }

    /// <summary>Averaging lowers the contrast, so each level is stretched anew: by one of its tiles, and alike in all so that no seam shows.</summary>
    private byte[] Shades(int level)
    {
        var middle = pieces[pieces.Count / 2];
        var (histogram, x) = (new int[256], view.X(middle, (middle.FirstTrace + middle.EndTrace - 1) / 2.0));
        foreach (var mean in Average(level, (int)((x - view.Across.From) / Span(level))))
        {
            histogram[mean]++;
        }

        return EchogramRaster.Stretch(histogram);
    }

    /// <summary>Neighbouring columns of a preview, and the tile's pixels from <paramref name="Left"/> up to <paramref name="Right"/> that show them.</summary>
    /// <param name="TopRow">Their row in the tile's first, once rounded down.</param>
    private readonly record struct Strip(int FirstColumn, int Columns, int Left, int Right, float TopRow, float RowStep);
}
