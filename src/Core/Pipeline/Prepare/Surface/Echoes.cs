using System.Numerics;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Surface;

/// <summary>Each column's level over the floor, a little smoothed, and 0 where there is no data. It is worked out as it is asked for.</summary>
internal sealed class Echoes(Raster columns, float floor)
{
    // With a zero before the first row, and room after the last for whole vectors.
    private readonly float[] _raised = new float[columns.Columns + Vector<float>.Count + 2];
    private readonly float[] _smooth = new float[columns.Columns + Vector<float>.Count];

    public int Columns => columns.Rows;

    public int Rows => columns.Columns;

    public float this[int column, int row] => Raised(column, row - 1) * 0.25f + Raised(column, row) * 0.5f + Raised(column, row + 1) * 0.25f;

    /// <summary>It holds until the next call.</summary>
    public ReadOnlySpan<float> Column(int column)
    {
        var width = Vector<float>.Count;
        var raised = _raised.AsSpan();
        columns.Row(column).CopyTo(raised[1..]);
        raised[(Rows + 1)..].Fill(float.NaN);
        for (var row = 1; row <= Rows + 1; row += width)
        {
            var levels = new Vector<float>(raised[row..]);
            Vector.AndNot(levels - new Vector<float>(floor), Vector.IsNaN(levels)).CopyTo(raised[row..]);
        }

        for (var row = 0; row < Rows; row += width)
        {
            var (above, here, below) = (new Vector<float>(raised[row..]), new Vector<float>(raised[(row + 1)..]), new Vector<float>(raised[(row + 2)..]));
            (above * 0.25f + here * 0.5f + below * 0.25f).CopyTo(_smooth, row);
        }

        return _smooth.AsSpan(0, Rows);
    }

    private float Raised(int column, int row) => row < 0 || row >= Rows || float.IsNaN(columns[column, row]) ? 0 : columns[column, row] - floor;
}
