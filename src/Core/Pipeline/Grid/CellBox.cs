namespace IcePipeline.Pipeline.Grid;

/// <summary>A rectangle of cells, counted from the pole along the projection's x and y. Both ends are included.</summary>
internal readonly record struct CellBox(int Left, int Bottom, int Right, int Top)
{
    public int Columns => Right - Left + 1;

    public int Rows => Top - Bottom + 1;

    public CellBox With(CellBox other) => new(Math.Min(Left, other.Left), Math.Min(Bottom, other.Bottom), Math.Max(Right, other.Right), Math.Max(Top, other.Top));

    public bool Meets(CellBox other) => Left <= other.Right && other.Left <= Right && Bottom <= other.Top && other.Bottom <= Top;
}
