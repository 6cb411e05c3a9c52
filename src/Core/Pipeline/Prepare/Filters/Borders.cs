using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Filters;

/// <summary>These filters take a picture to go on beyond its edge as it ends, which SciPy calls 'nearest'.</summary>
internal static class Borders
{
    public static Raster Extend(Raster picture, int rows, int columns)
    {
        var extended = new Raster(picture.Rows + 2 * rows, picture.Columns + 2 * columns);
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
    public static Raster Trim(Raster extended, int rows, int columns)
    {
        var picture = new Raster(extended.Rows - 2 * rows, extended.Columns - 2 * columns);
        for (var row = 0; row < picture.Rows; row++)
        {
            extended.Row(row + rows).Slice(columns, picture.Columns).CopyTo(picture.Row(row));
        }

        return picture;
    }
}
