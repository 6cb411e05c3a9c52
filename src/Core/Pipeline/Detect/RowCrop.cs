using IcePipeline.Common;

namespace IcePipeline.Pipeline.Detect;

/// <summary>The bands of a picture's rows that a network is run on. They are put one under another, and run as one shorter picture.</summary>
/// <param name="Rows">Of the whole picture.</param>
internal sealed record RowCrop(int Rows, IReadOnlyList<(int Top, int Bottom)> Bands)
{
    // Bands begin and end on the grid of a network's coarsest stage, so that cropping changes nothing away from the cuts.
    private const int GridRows = 16;

    // What a network finds this near a cut may come from the band beyond it.
    private const int UnsureRows = 8;

    // Finite, since a crest is placed by the values beside it.
    private const float NoLayerLogOdds = -30;

    public int KeptRows => Bands.Sum(band => band.Bottom - band.Top);

    public static RowCrop Whole(Raster picture) => new(picture.Rows, [(0, picture.Rows)]);

    /// <param name="wanted">In rising order.</param>
    public static RowCrop Around(IEnumerable<int> wanted, int marginRows, int rows)
    {
        var bands = new List<(int Top, int Bottom)>();
        foreach (var row in wanted)
        {
            var (top, bottom) = (Math.Max(0, row - marginRows) / GridRows * GridRows, Math.Min(rows, ((row + marginRows) / GridRows + 1) * GridRows));
            if (bands is [.., var last] && top <= last.Bottom + marginRows)
            {
                bands[^1] = (last.Top, bottom);
            }
            else
            {
                bands.Add((top, bottom));
            }
        }

        return new RowCrop(rows, bands);
    }

    public Raster Apply(Raster picture)
    {
        if (KeptRows == Rows)
        {
            return picture;
        }

        var (cropped, at) = (LargeArrays.Unwritten(KeptRows, picture.Columns), 0);
        foreach (var (top, bottom) in Bands)
        {
            Array.Copy(picture.Values, top * picture.Columns, cropped.Values, at * picture.Columns, (bottom - top) * picture.Columns);
            at += bottom - top;
        }

        return cropped;
    }

    /// <summary>From the log-odds of the cropped picture to those of the whole, with no layer in the rows left out.</summary>
    public Raster Restore(Raster logOdds)
    {
        if (KeptRows == Rows)
        {
            return logOdds;
        }

        var (whole, at) = (LargeArrays.Unwritten(Rows, logOdds.Columns), 0);
        Array.Fill(whole.Values, NoLayerLogOdds);
        foreach (var (top, bottom) in Bands)
        {
            for (var row = top > 0 ? top + UnsureRows : top; row < (bottom < Rows ? bottom - UnsureRows : bottom); row++)
            {
                logOdds.Row(at + row - top).CopyTo(whole.Row(row));
            }

            at += bottom - top;
        }

        return whole;
    }
}
