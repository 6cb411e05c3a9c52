using IcePipeline.Common;

namespace IcePipeline.Networks;

/// <summary>Rows or columns of a picture that are run together, and those among them whose result is kept.</summary>
internal readonly record struct TileSpan(int Start, int Length, int KeepFrom, int KeepTo);

/// <summary>A part of a picture that an edge network is run on. It may reach past the picture, and is zero there.</summary>
internal sealed record EdgeTile(TileSpan Rows, TileSpan Columns)
{
    public (int Rows, int Columns) Shape => (Rows.Length, Columns.Length);

    public Raster CutFrom(Raster picture)
    {
        var tile = new Raster(Rows.Length, Columns.Length);
        var columns = Columns.Start..Math.Min(picture.Columns, Columns.Start + Columns.Length);
        for (var row = Rows.Start; row < Math.Min(picture.Rows, Rows.Start + Rows.Length); row++)
        {
            picture.Row(row)[columns].CopyTo(tile.Row(row - Rows.Start));
        }

        return tile;
    }

    /// <param name="result">What the network made of the tile, row by row.</param>
    public void Paste(ReadOnlySpan<float> result, Raster map)
    {
        for (var row = Rows.KeepFrom; row < Rows.KeepTo; row++)
        {
            var first = (row - Rows.Start) * Columns.Length + Columns.KeepFrom - Columns.Start;
            result.Slice(first, Columns.KeepTo - Columns.KeepFrom).CopyTo(map.Row(row)[Columns.KeepFrom..]);
        }
    }
}
