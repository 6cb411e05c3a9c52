using IcePipeline.Formats.Pictures;

namespace IcePipeline.Pipeline.Read.Plots;

/// <summary>A rectangle of pixels; all four sides are inside it.</summary>
internal readonly record struct PixelBox(int Left, int Top, int Right, int Bottom)
{
    public int Width => Right - Left + 1;

    public int Height => Bottom - Top + 1;

    public PixelBox Turned => new(Top, Left, Bottom, Right);

    public bool Contains(int x, int y) => x >= Left && x <= Right && y >= Top && y <= Bottom;
}

/// <summary>A picture seen as ink on paper. <see cref="Turn"/> exchanges x and y, so that one routine serves rows and columns.</summary>
/// <param name="Paper">0xRRGGBB.</param>
internal sealed record Figure(Picture Picture, int Paper, bool Turned = false)
{
    public int Width => Turned ? Picture.Height : Picture.Width;

    public int Height => Turned ? Picture.Width : Picture.Height;

    /// <summary>The colour that most of the picture's edge has, if there is one, is taken as its paper.</summary>
    public static Figure? Of(Picture picture)
    {
        var figure = new Figure(picture, 0);
        int[] edge = [.. new[] { figure, figure.Turn() }.SelectMany(view => Enumerable.Range(0, view.Width).SelectMany(x => (int[])[view.Colour(x, 0), view.Colour(x, view.Height - 1)]))];
        figure = figure with { Paper = edge.CountBy(colour => colour).MaxBy(colour => colour.Value).Key };
        return edge.Count(figure.IsInk) < edge.Length / 2 ? figure : null;
    }

    public Figure Turn() => this with { Turned = !Turned };

    public int Index(int x, int y) => Turned ? x * Picture.Width + y : y * Picture.Width + x;

    /// <summary>What is transparent counts as white.</summary>
    public int Colour(int x, int y) =>
        Picture.Colours?[Index(x, y)] ?? (Picture.Levels.Values[Index(x, y)] is >= 0 and var level ? (int)(level * 255 / Picture.White) * 0x010101 : 0xffffff);

    /// <summary>Whatever lies off the picture is paper.</summary>
    public bool IsInk(int x, int y) => (uint)x < Width && (uint)y < Height && IsInk(Colour(x, y));

    /// <summary>The brightest channel, which is low only for black and dark grey.</summary>
    public int Lightness(int x, int y) => Rgb.Brightest(Colour(x, y));

    /// <summary>The longest unbroken run of ink down a column.</summary>
    public (int Start, int Length) LongestRun(int x)
    {
        var (best, length) = ((Start: 0, Length: 0), 0);
        for (var y = 0; y < Height; y++)
        {
            length = IsInk(x, y) ? length + 1 : 0;
            best = length > best.Length ? (y - length + 1, length) : best;
        }

        return best;
    }

    /// <summary>The share of the box's rows in which something holds.</summary>
    public static double Share(PixelBox box, Func<int, bool> holdsInRow) => Enumerable.Range(box.Top, box.Height).Count(holdsInRow) / (double)box.Height;

    // JPEG rings around every line.
    public bool IsInk(int colour) => Rgb.Distance(colour, Paper) > (Picture.IsLossy ? 40 : 6);
}
