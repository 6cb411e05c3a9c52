using System.Numerics;
using System.Runtime.InteropServices;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Read.Plots;

/// <summary>Unbroken runs of ink, found a row at a time, since every picture with a plain edge is searched for them.</summary>
internal sealed class InkRuns(Figure figure)
{
    private readonly int[] _ink = new int[VectorLength.Holding(figure.Width)];

    // A grey's distance from any colour is convex, so the greys that pass for paper are one range.
    private readonly int[] _paperGreys = [.. Enumerable.Range(0, 256).Where(grey => !figure.IsInk(grey * 0x010101))];

    /// <summary>The longest run in any row, and that of each column. Of equal ones, the first.</summary>
    public ((int Start, int Length) Across, (int Start, int Length)[] Down) Longest()
    {
        var (across, lengths, longest, ends) = ((Start: 0, Length: 0), new int[_ink.Length], new int[_ink.Length], new int[_ink.Length]);
        for (var y = 0; y < figure.Height; y++)
        {
            across = Longer(Row(y), across);
            Extend(y, Vectors(lengths), Vectors(longest), Vectors(ends));
        }

        return (across, [.. Enumerable.Range(0, figure.Width).Select(x => (ends[x] - longest[x], longest[x]))]);
    }

    /// <summary>The share of a row that is ink, within the box.</summary>
    public double Share(PixelBox box, int y) => Row(y).Slice(box.Left, box.Width).Count(-1) / (double)box.Width;

    private static Span<Vector<int>> Vectors(int[] values) => MemoryMarshal.Cast<int, Vector<int>>(values.AsSpan());

    private static (int Start, int Length) Longer(ReadOnlySpan<int> ink, (int Start, int Length) best)
    {
        // A longer run has no paper in its first stretch of that length, so any there is skipped over.
        for (var start = 0; start + best.Length < ink.Length;)
        {
            var paper = ink.Slice(start, best.Length + 1).LastIndexOf(0);
            best = paper >= 0 ? best : (start, ink[start..].IndexOf(0) is >= 0 and var length ? length : ink.Length - start);
            start += 1 + (paper >= 0 ? paper : best.Length);
        }

        return best;
    }

    private void Extend(int y, Span<Vector<int>> lengths, Span<Vector<int>> longest, Span<Vector<int>> ends)
    {
        var ink = Vectors(_ink);
        for (var at = 0; at < ink.Length; at++)
        {
            lengths[at] = (lengths[at] + Vector<int>.One) & ink[at];
            ends[at] = Vector.ConditionalSelect(Vector.GreaterThan(lengths[at], longest[at]), new Vector<int>(y + 1), ends[at]);
            longest[at] = Vector.Max(lengths[at], longest[at]);
        }
    }

    /// <summary>All bits are set for ink, and none for paper.</summary>
    private ReadOnlySpan<int> Row(int y)
    {
        var x = 0;
        if (figure is { Turned: false, Picture.Colours: null } && _paperGreys is [var darkest, ..])
        {
            foreach (var levels in MemoryMarshal.Cast<float, Vector<float>>(figure.Picture.Levels.Row(y)))
            {
                var greys = Vector.ConditionalSelect(Vector.GreaterThanOrEqual(levels, Vector<float>.Zero), Vector.ConvertToInt32(levels * 255 / figure.Picture.White), new Vector<int>(255));
                (Vector.LessThan(greys, new Vector<int>(darkest)) | Vector.GreaterThan(greys, new Vector<int>(_paperGreys[^1]))).CopyTo(_ink, x);
                x += Vector<int>.Count;
            }
        }

        for (; x < figure.Width; x++)
        {
            _ink[x] = figure.IsInk(x, y) ? -1 : 0;
        }

        return _ink.AsSpan(0, figure.Width);
    }
}
