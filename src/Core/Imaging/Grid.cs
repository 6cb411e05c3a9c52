namespace IcePipeline.Imaging;

/// <summary>A picture of numbers, stored row by row.</summary>
internal sealed class Grid
{
    public Grid(int rows, int columns)
        : this(rows, columns, new float[checked(rows * columns)])
    {
    }

    public Grid(int rows, int columns, float[] values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, (long)rows * columns);
        (Rows, Columns, Values) = (rows, columns, values);
    }

    public int Rows { get; }

    public int Columns { get; }

    public float[] Values { get; }

    public ref float this[int row, int column] => ref Values[row * Columns + column];

    public Span<float> Row(int row) => Values.AsSpan(row * Columns, Columns);

    public Grid Transposed()
    {
        // Square blocks keep both the reads and the writes in cache.
        const int block = 32;
        var result = new Grid(Columns, Rows);
        for (var top = 0; top < Rows; top += block)
        {
            for (var left = 0; left < Columns; left += block)
            {
                for (var row = top; row < Math.Min(top + block, Rows); row++)
                {
                    for (var column = left; column < Math.Min(left + block, Columns); column++)
                    {
                        result[column, row] = this[row, column];
                    }
                }
            }
        }

        return result;
    }
}
