using System.Numerics;
using System.Runtime.InteropServices;

namespace IcePipeline.Pipeline.Score;

/// <summary>For each predicted pixel, the true pixels that it may be matched with, nearest first.</summary>
internal sealed class Neighbourhoods
{
    private readonly EdgePixels _predicted;

    // How many columns the tolerance reaches, by the distance in rows.
    private readonly int[] _reaches;

    // A bit for each pixel, and the count of those set before each word: together they give a true pixel's index with no search.
    private readonly ulong[] _isTrue;
    private readonly int[] _trueBefore;

    private readonly int[]?[] _found;
    private readonly List<long> _scratch = [];

    public Neighbourhoods(EdgePixels predicted, int[] truePixelsAscending, double tolerancePixels)
    {
        (_predicted, TruePixels) = (predicted, truePixelsAscending);
        _found = new int[predicted.Pixels.Length][];
        _reaches = [.. Enumerable.Range(0, (int)tolerancePixels + 1).Select(rows => (int)Math.Sqrt(tolerancePixels * tolerancePixels - (double)rows * rows))];
        _isTrue = new ulong[predicted.Rows * predicted.Columns / 64 + 1];
        foreach (var pixel in TruePixels)
        {
            _isTrue[pixel / 64] |= 1UL << pixel;
        }

        _trueBefore = new int[_isTrue.Length];
        for (var word = 1; word < _isTrue.Length; word++)
        {
            _trueBefore[word] = _trueBefore[word - 1] + BitOperations.PopCount(_isTrue[word - 1]);
        }
    }

    public int[] TruePixels { get; }

    public int PredictedCount => _found.Length;

    public int[] Of(int predicted) => _found[predicted] ??= Search(predicted);

    public double Distance(int predicted, int truth)
    {
        var (pixel, other) = (Math.DivRem(_predicted.Pixels[predicted], _predicted.Columns), Math.DivRem(TruePixels[truth], _predicted.Columns));
        long rows = pixel.Quotient - other.Quotient, columns = pixel.Remainder - other.Remainder;
        return Math.Sqrt(rows * rows + columns * columns);
    }

    private int[] Search(int predicted)
    {
        var columns = _predicted.Columns;
        var (row, column) = Math.DivRem(_predicted.Pixels[predicted], columns);
        _scratch.Clear();
        for (var near = Math.Max(0, row - _reaches.Length + 1); near < Math.Min(_predicted.Rows, row + _reaches.Length); near++)
        {
            var (reach, centre) = (_reaches[Math.Abs(near - row)], near * columns + column);
            var end = TrueBefore(centre + Math.Min(reach + 1, columns - column));
            for (var truth = TrueBefore(centre - Math.Min(reach, column)); truth < end; truth++)
            {
                long down = near - row, across = TruePixels[truth] - centre;
                _scratch.Add((down * down + across * across) << 32 | (uint)truth);
            }
        }

        var entries = CollectionsMarshal.AsSpan(_scratch);
        entries.Sort();
        var truths = entries.IsEmpty ? [] : new int[entries.Length];
        for (var index = 0; index < truths.Length; index++)
        {
            truths[index] = (int)entries[index];
        }

        return truths;
    }

    private int TrueBefore(int pixel) => _trueBefore[pixel >> 6] + BitOperations.PopCount(_isTrue[pixel >> 6] & ((1UL << pixel) - 1));
}
