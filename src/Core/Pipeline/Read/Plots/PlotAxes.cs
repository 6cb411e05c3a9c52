using IcePipeline.Formats.Pictures;

namespace IcePipeline.Pipeline.Read.Plots;

/// <summary>Where the echogram lies in a plot.</summary>
/// <param name="Outer">With the frame line.</param>
/// <param name="Inner">Clear of the frame line, and of the pixels blended with it.</param>
internal sealed record PlotAxes(Figure Figure, PixelBox Outer, PixelBox Inner)
{
    private const int SmallestSide = 24;
    private const int Dark = 110;

    /// <summary>Null unless a large box has four straight sides with paper beyond them, and a frame line or lettering.</summary>
    public static PlotAxes? Find(Picture picture)
    {
        if (Math.Min(picture.Width, picture.Height) < 2 * SmallestSide || Figure.Of(picture) is not { } figure || FindBox(figure) is not { } box)
        {
            return null;
        }

        var turned = figure.Turn();
        int[] lines = [LineDepth(figure, box, box.Left, 1), LineDepth(turned, box.Turned, box.Top, 1), LineDepth(figure, box, box.Right, -1), LineDepth(turned, box.Turned, box.Bottom, -1)];
        var framed = lines.Count(depth => depth > 0) >= 3 && Picture.Luminance(figure.Paper) > 2 * Dark;
        var enclosed = box is { Left: > 2, Top: > 2 } && box.Right < figure.Width - 3 && box.Bottom < figure.Height - 3;
        if (box.Left <= 2 || !StandsClear(figure, box) || !StandsClear(turned, box.Turned) || !(framed || (enclosed && HasLettering(figure, box))))
        {
            return null;
        }

        // Dark data beside the line would pass for more of it, but the line is equally thick all round.
        var thickest = lines.Where(depth => depth > 0).DefaultIfEmpty().Min() + 1;
        var inset = Array.ConvertAll(lines, depth => Math.Clamp(depth, 1, thickest) + (picture.IsLossy ? 2 : 1));
        return new PlotAxes(figure, box, new PixelBox(box.Left + inset[0], box.Top + inset[1], box.Right - inset[2], box.Bottom - inset[3]));
    }

    /// <summary>Whether there is lettering in a white margin on the left, as a plot has even when it has no box to find.</summary>
    public static bool Suspected(Picture picture)
    {
        if (Figure.Of(picture) is not { Paper: 0xffffff } figure)
        {
            return false;
        }

        var whole = new PixelBox(0, 0, figure.Width - 1, figure.Height - 1);
        var margin = Enumerable.Range(0, figure.Width).Select(x => Figure.Share(whole, y => figure.IsInk(x, y))).TakeWhile(ink => ink < 0.3).ToList();
        return margin is [0, ..] && margin.Count < figure.Width / 2 && margin.Count(ink => ink > 0) >= 8;
    }

    /// <summary>Makes NaN of everything outside the inner box, and of ticks that point into it.</summary>
    public void Mask(float[] levels)
    {
        int[] ticks = [.. Ticks(Figure, Inner), .. Ticks(Figure.Turn(), Inner.Turned)];
        Array.ForEach(ticks, index => levels[index] = float.NaN);
        for (var index = 0; index < levels.Length; index++)
        {
            levels[index] = Inner.Contains(index % Figure.Width, index / Figure.Width) ? levels[index] : float.NaN;
        }
    }

    /// <summary>The longest run across gives the columns to search; the sides are the outermost lines that are nearly all ink.</summary>
    private static PixelBox? FindBox(Figure figure)
    {
        var ink = new InkRuns(figure);
        var (across, runsDown) = ink.Longest();
        var columns = Enumerable.Range(across.Start, across.Length).Select(x => (X: x, Run: runsDown[x])).ToList();
        if (across.Length < SmallestSide)
        {
            return null;
        }

        var down = columns.MaxBy(column => column.Run.Length).Run;
        var sides = columns.FindAll(column => column.Run.Length >= 0.85 * down.Length);
        var box = new PixelBox(sides[0].X, down.Start, sides[^1].X, down.Start + down.Length - 1);
        var rows = Enumerable.Range(box.Top, box.Height).Where(y => ink.Share(box, y) >= 0.9).ToList();
        box = rows.Count > 0 ? box with { Top = rows[0], Bottom = rows[^1] } : default;
        return Math.Min(box.Width, box.Height) >= SmallestSide && (long)box.Width * box.Height >= 0.15 * figure.Width * figure.Height ? box : null;
    }

    /// <summary>How many columns in from a side its dark line ends; 0 if it has none.</summary>
    private static int LineDepth(Figure figure, PixelBox box, int side, int inwards) =>
        Enumerable.Range(1, Math.Min(3 + Math.Max(box.Width, box.Height) / 400, box.Width / 4))
            .LastOrDefault(depth => Figure.Share(box, y => figure.Lightness(side + (depth - 1) * inwards, y) < Dark) >= 0.9);

    private static bool StandsClear(Figure figure, PixelBox box) =>
        Figure.Share(box, y => figure.IsInk(box.Left - 3, y)) < 0.3 && Figure.Share(box, y => figure.IsInk(box.Right + 3, y)) < 0.3;

    /// <summary>Numbers stand to the left of the box and below it. They are sparse, unlike more of an echogram beyond a gap.</summary>
    private static bool HasLettering(Figure figure, PixelBox box) =>
        Enumerable.Range(0, box.Left - 2).Average(x => Figure.Share(box, y => figure.IsInk(x, y))) is > 0.001 and < 0.2
        && Enumerable.Range(box.Bottom + 3, figure.Height - box.Bottom - 3).Average(y => Figure.Share(box.Turned, x => figure.IsInk(x, y))) is > 0.001 and < 0.3;

    /// <summary>The pixels in and beside short, thin, dark lines that start at the left or right side. A layer goes on further.</summary>
    private static IEnumerable<int> Ticks(Figure figure, PixelBox box)
    {
        var (longest, aside) = (Math.Min(box.Width / 2, 6 + Math.Max(box.Width, box.Height) / 50), 2 + Math.Max(box.Width, box.Height) / 500);
        bool IsTick(int x, int y) => figure.Lightness(x, y) is < Dark and var lightness
            && Math.Min(figure.Lightness(x, Math.Max(0, y - aside)), figure.Lightness(x, Math.Min(figure.Height - 1, y + aside))) > lightness + 15;

        return from side in new[] { (X: box.Left, Step: 1), (X: box.Right, Step: -1) }
               from y in Enumerable.Range(box.Top, box.Height)
               let length = Enumerable.Range(0, longest).TakeWhile(step => IsTick(side.X + step * side.Step, y)).Count()
               where length >= 2 && length < longest
               from step in Enumerable.Range(0, length + 1)
               from row in Enumerable.Range(y - 1, 3)
               select figure.Index(side.X + step * side.Step, row);
    }
}
