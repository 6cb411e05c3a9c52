namespace IcePipeline.Imaging.Filters;

/// <summary>These filters take a picture to go on beyond its edge as it ends, which SciPy calls 'nearest'.</summary>
internal static class Borders
{
    public static Grid Extend(Grid picture, int rows, int columns)
    {
        var extended = new Grid(picture.Rows + 2 * rows, picture.Columns + 2 * columns);
        for (var row = 0; row < extended.Rows; row++)
        {
            var source = picture.Row(Math.Clamp(row - rows, 0, picture.Rows - 1));
            var target = extended.Row(row);
            target[..columns].Fill(source[0]);
            source.CopyTo(target[columns..]);
            target[^columns..].Fill(source[^1]);
        }

        return extended;
    }

    /// <summary>Undoes <see cref="Extend"/>.</summary>
    public static Grid Trim(Grid extended, int rows, int columns)
    {
        var picture = new Grid(extended.Rows - 2 * rows, extended.Columns - 2 * columns);
        for (var row = 0; row < picture.Rows; row++)
        {
            extended.Row(row + rows).Slice(columns, picture.Columns).CopyTo(picture.Row(row));
        }

        return picture;
    }
}
