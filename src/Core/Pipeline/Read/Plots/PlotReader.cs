using System.Numerics.Tensors;
using IcePipeline.Common;
using IcePipeline.Formats.Pictures;

namespace IcePipeline.Pipeline.Read.Plots;

/// <summary>Recovers the values that a picture shows, which may be a plot with axes, in false colour, or drawn over.</summary>
internal static class PlotReader
{
    /// <summary>A colour this far from the picture's scale, or from grey, was drawn over the echogram.</summary>
    private const int Overlay = 60;

    /// <summary>Past this many colours, near ones share an answer, which bounds the time that a photograph takes.</summary>
    private const int MostColours = 100_000;

    /// <summary>Levels from 0 to 255 in the picture's own pixels, NaN where it shows no data. The picture is used up, and what was done is added to the warnings.</summary>
    public static Raster Read(Picture picture, List<string> warnings)
    {
        var axes = PlotAxes.Find(picture);
        if (axes is null && PlotAxes.Suspected(picture))
        {
            warnings.Add("The picture looks like a plot, but its echogram has no box with four straight sides, so all of it is read. Crop it to the echogram.");
        }

        // Only a plot's ink is looked at again.
        var levels = axes is null ? picture.Levels : new Raster(picture.Height, picture.Width);
        TensorPrimitives.Divide(picture.Levels.Values, picture.White / 255, levels.Values);
        if (axes is { Inner: var box })
        {
            axes.Mask(levels.Values);
            warnings.Add($"The picture is a plot. Only its echogram is read: columns {box.Left} to {box.Right} and rows {box.Top} to {box.Bottom}.");
        }

        if (picture.Colours is { } colours)
        {
            ReadColours(colours, levels, axes, picture.IsLossy, warnings);
        }

        return levels;
    }

    private static void ReadColours(int[] colours, Raster levels, PlotAxes? axes, bool lossy, List<string> warnings)
    {
        var values = levels.Values;
        int[] sample = [.. Spread.Indices(values.Length, 2000).Where(index => !float.IsNaN(values[index]) && colours[index] != axes?.Figure.Paper).Select(index => colours[index])];
        if (sample.Count(colour => Rgb.Chroma(colour) > (lossy ? 12 : 3)) <= sample.Length / 5)
        {
            Replace(values, index => Rgb.Chroma(colours[index]) > Overlay ? float.NaN : values[index], warnings);
            return;
        }

        float Misfit(ColourMap map) => sample.Select(colour => map.Invert(colour).Distance).Order().ElementAt(sample.Length * 2 / 3);
        var bar = axes is null ? null : ColourBar.Find(axes);
        var (map, misfit) = bar is not null && Misfit(bar) is < Overlay and var barMisfit ? (bar, barMisfit) : ColourMap.Known.Select(known => (known, Misfit(known))).MinBy(fit => fit.Item2);
        if (map != bar && misfit > (lossy ? 45 : 15))
        {
            warnings.Add("The picture is in colour, with no colour bar and no known colour map; its luminance is read.");
            return;
        }

        warnings.Add($"Colours were turned back into values through {map.Name}.");
        if (axes is not null && map.Invert(axes.Figure.Paper).Distance is > 4 and var paperOffScale)
        {
            MaskPaper(colours, levels, axes, paperOffScale / 2);
        }

        var seen = new Dictionary<int, float>();
        Replace(values, index =>
        {
            var colour = seen.Count < MostColours ? colours[index] : colours[index] & 0xfcfcfc;
            return seen.TryGetValue(colour, out var level) ? level : seen[colour] = map.Invert(colour) is var found && found.Distance <= Overlay + 3 * misfit ? found.Level : float.NaN;
        }, warnings);
    }

    /// <summary>Where a plot has no data, above or below the echogram, the paper shows through.</summary>
    private static void MaskPaper(int[] colours, Raster levels, PlotAxes axes, float tolerance)
    {
        var box = axes.Inner;
        for (var x = box.Left; x <= box.Right; x++)
        {
            foreach (var (start, step) in (ReadOnlySpan<(int, int)>)[(box.Top, 1), (box.Bottom, -1)])
            {
                for (var y = start; box.Contains(x, y) && (float.IsNaN(levels[y, x]) || Rgb.Distance(colours[y * levels.Columns + x], axes.Figure.Paper) < tolerance); y += step)
                {
                    levels[y, x] = float.NaN;
                }
            }
        }
    }

    private static void Replace(float[] values, Func<int, float> level, List<string> warnings)
    {
        var dropped = 0;
        for (var index = 0; index < values.Length; index++)
        {
            if (!float.IsNaN(values[index]))
            {
                values[index] = level(index);
                dropped += float.IsNaN(values[index]) ? 1 : 0;
            }
        }

        if (dropped > 0)
        {
            warnings.Add($"{dropped:N0} pixels in other colours, such as lines drawn over the echogram, are ignored.");
        }
    }
}
