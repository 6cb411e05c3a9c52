namespace IcePipeline.Pipeline.Read.Plots;

/// <summary>Reads the colour bar that stands beside a plot, or lies above or below it.</summary>
internal static class ColourBar
{
    private const int NarrowestPixels = 5;

    /// <summary>Values are taken to rise upwards, or to the right.</summary>
    public static ColourMap? Find(PlotAxes axes)
    {
        var inset = axes.Inner.Left - axes.Outer.Left;
        var colours = Upright(axes.Figure, axes.Outer, inset)?.Reverse().ToArray() ?? Upright(axes.Figure.Turn(), axes.Outer.Turned, inset);
        return colours is null ? null : new ColourMap("the picture's colour bar", colours);
    }

    private static int[]? Upright(Figure figure, PixelBox box, int inset)
    {
        var bar = new List<(int X, int Start, int Length)>();
        foreach (var x in Enumerable.Range(box.Right + 1, figure.Width - box.Right).Concat(Enumerable.Range(0, box.Left)))
        {
            var (start, length) = figure.LongestRun(x);
            if (length >= Math.Max(box.Height / 4, 4 * inset + 16))
            {
                bar.Add((x, start, length));
            }
            else if (bar.Count >= NarrowestPixels)
            {
                var middle = bar[bar.Count / 2];
                return [.. Enumerable.Range(middle.Start + inset, middle.Length - 2 * inset).Select(y => figure.Colour(middle.X, y))];
            }
            else
            {
                bar.Clear();
            }
        }

        return null;
    }
}
