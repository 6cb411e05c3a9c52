namespace IcePipeline.Common;

/// <summary>A picture of numbers, stored row by row.</summary>
internal sealed class Raster
{
    public Raster(int rows, int columns)
        : this(rows, columns, new float[checked(rows * columns)])
    {
    }

    public Raster(int rows, int columns, float[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, (long)rows * columns);
        (Rows, Columns, Values) = (rows, columns, values);
    }

    public int Rows { get; }

    public int Columns { get; }

    public float[] Values { get; }

    public ref float this[int row, int column] => ref Values[row * Columns + column];

    public Span<float> Row(int row) => Values.AsSpan(row * Columns, Columns);

    public Raster Transposed()
    {
        var result = LargeArrays.Unwritten(Columns, Rows);
        Transposition.Copy(Values, Rows, Columns, result.Values, Rows);
        return result;
    }
}
