namespace IcePipeline.Networks.Simd;

/// <summary>Feature maps, channels last, with a margin that rounds them up to whole tiles and gives a convolution its padding.</summary>
internal readonly unsafe struct Features
{
    public const int Tile = 4;

    private readonly float* _corner;

    public Features(AlignedFloats room, int rows, int columns, int channels)
    {
        (Rows, Columns, Channels) = (rows, columns, channels);
        RowStride = (TilesAcross * Tile + 2) * channels;
        _corner = room.Reserve((TilesDown * Tile + 2L) * RowStride);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Channels { get; }

    public int RowStride { get; }

    public int TilesDown => (Rows + Tile - 1) / Tile;

    public int TilesAcross => (Columns + Tile - 1) / Tile;

    /// <summary>Row and column may be -1, in the margin.</summary>
    public float* At(int row, int column) => _corner + (row + 1L) * RowStride + (column + 1L) * Channels;

    public void ClearMargin()
    {
        for (var row = -1; row <= TilesDown * Tile; row++)
        {
            var line = new Span<float>(At(row, -1), RowStride);
            line[..Channels].Clear();
            line[(row >= 0 && row < Rows ? (Columns + 1) * Channels : 0)..].Clear();
        }
    }
}
