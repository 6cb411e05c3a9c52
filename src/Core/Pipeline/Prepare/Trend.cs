using System.Numerics;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>A wide blur that is fed a row at a time, and so needs no copy of the picture: two running sums down, and a Gaussian across.</summary>
/// <param name="width">A whole number of vectors.</param>
internal sealed class Trend(int rows, int width)
{
    /// <summary>How many rows must be given beyond one before its blur is known.</summary>
    public const int Lag = 2 * Radius;

    private const int Radius = 14;

    private static readonly float[] Across = Smoothing.Gaussian(3);

    private readonly Raster _given = new(Lag + 1, width), _summed = new(Lag + 1, width);
    private readonly float[] _once = new float[width], _twice = new float[width], _blurred = new float[width];
    private int _count;
    private bool _stale;

    /// <summary>Gives the next row; zeros after the last.</summary>
    public void Add(ReadOnlySpan<float> row)
    {
        var inside = new Vector<float>(_count >= Radius && _count < rows + Radius ? 1 : 0);
        Span<float> given = _given.Row(_count % _given.Rows), summed = _summed.Row(_count % _given.Rows), once = _once, twice = _twice;
        var changed = Vector<float>.Zero;
        for (var at = 0; at < width; at += Vector<float>.Count)
        {
            var (values, before) = (new Vector<float>(row[at..]), new Vector<float>(twice[at..]));
            var first = new Vector<float>(once[at..]) + values - new Vector<float>(given[at..]);
            var second = before + first * inside - new Vector<float>(summed[at..]);
            values.CopyTo(given[at..]);
            first.CopyTo(once[at..]);
            (first * inside).CopyTo(summed[at..]);
            second.CopyTo(twice[at..]);
            changed |= second ^ before;
        }

        _count++;
        _stale |= Vector.AsVectorInt32(changed) != Vector<int>.Zero;
    }

    /// <summary>The blur of the row <see cref="Lag"/> before the last one given.</summary>
    public ReadOnlySpan<float> Blurred()
    {
        // The count of known samples seldom changes from one row to the next.
        if (_stale)
        {
            Array.Clear(_blurred);
            Smoothing.Convolve(_twice, Across, _blurred);
            _stale = false;
        }

        return _blurred;
    }
}
