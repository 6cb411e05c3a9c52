namespace IcePipeline.Evaluation;

/// <summary>For each predicted pixel, the true pixels that it may be matched with, nearest first.</summary>
internal sealed class Neighbourhoods
{
    private readonly EdgePixels _predicted;
    private readonly double _tolerance;
    private readonly int[] _rowStarts;
    private readonly int[]?[] _found;
    private readonly List<long> _scratch = [];

    public Neighbourhoods(EdgePixels predicted, int[] truePixelsAscending, double tolerancePixels)
    {
        (_predicted, TruePixels, _tolerance) = (predicted, truePixelsAscending, tolerancePixels);
        _found = new int[predicted.Pixels.Length][];
        _rowStarts = [.. Enumerable.Range(0, predicted.Rows + 1).Select(row => FirstFrom(row * predicted.Columns, 0, TruePixels.Length))];
    }

    public int[] TruePixels { get; }

    public int PredictedCount => _found.Length;

    public int[] Of(int predicted) => _found[predicted] ??= Search(predicted);

    public double Distance(int predicted, int truth) => Math.Sqrt(SquaredDistance(_predicted.Pixels[predicted], TruePixels[truth]));

    private int[] Search(int predicted)
    {
        var (pixel, columns) = (_predicted.Pixels[predicted], _predicted.Columns);
        var (row, column) = Math.DivRem(pixel, columns);
        _scratch.Clear();
        for (var near = Math.Max(0, row - (int)_tolerance); near <= Math.Min(_predicted.Rows - 1, row + (int)_tolerance); near++)
        {
            var reach = (int)Math.Sqrt(_tolerance * _tolerance - (double)(near - row) * (near - row));
            var (last, end) = (near * columns + column + reach, _rowStarts[near + 1]);
            for (var truth = FirstFrom(last - 2 * reach, _rowStarts[near], end); truth < end && TruePixels[truth] <= last; truth++)
            {
                _scratch.Add(SquaredDistance(pixel, TruePixels[truth]) << 32 | (uint)truth);
            }
        }

        _scratch.Sort();
        return [.. _scratch.Select(entry => (int)entry)];
    }

    private long SquaredDistance(int pixel, int other)
    {
        long rows = pixel / _predicted.Columns - other / _predicted.Columns, columns = pixel % _predicted.Columns - other % _predicted.Columns;
        return rows * rows + columns * columns;
    }

    private int FirstFrom(int pixel, int start, int end)
    {
        var at = Array.BinarySearch(TruePixels, start, end - start, pixel);
        return at < 0 ? ~at : at;
    }
}
