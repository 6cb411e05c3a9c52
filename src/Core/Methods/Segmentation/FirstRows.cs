using IcePipeline.Common;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Methods.Segmentation;

/// <summary>Section 4.3: in each column a class is kept only where it first appears. Class 0 is the air.</summary>
internal static class FirstRows
{
    private const float Never = -20, MostCertain = 0.999f;

    // At a boundary two classes are equally likely, so the confidence is sought a little below it too.
    private const int ConfidenceRows = 3;

    /// <summary>As an edge map, with a crest where each class begins.</summary>
    public static Raster LogOdds(Raster classes, Raster confidence)
    {
        var edges = new Raster(classes.Rows, classes.Columns);
        Array.Fill(edges.Values, Never);
        foreach (var (_, row, column) in Of(classes))
        {
            var likelihood = Math.Min(MostCertain, Enumerable.Range(row, Math.Min(ConfidenceRows, classes.Rows - row)).Max(below => confidence[below, column]));
            edges[row, column] = MathF.Log(likelihood / (1 - likelihood));
        }

        return edges;
    }

    /// <summary>A picture of numbers, as lines or filled down. A number that it lacks is a layer with no label, so its neighbours are not consecutive.</summary>
    public static LayerLabels Labels(Raster raster)
    {
        float[] numbers = [.. raster.Values.Where(number => number > 0).Distinct().Order()];
        var filled = raster.Row(raster.Rows - 1).ToArray().All(number => number > 0);
        var read = filled ? Filled(raster, numbers) : LabelRaster.Read(raster, binary: false);

        // Colours, and greys that are spread out to be seen, are not counts.
        var counted = numbers.Length > 0 && read.Layers.Count == numbers.Length && numbers.All(float.IsInteger) && numbers.Zip(numbers.Skip(1)).Any(pair => pair.Second - pair.First == 1);
        return !counted || numbers[^1] > InputLimits.Layers ? read : read with
        {
            Layers = [.. Enumerable.Range(1, (int)numbers[^1]).Select(number => Array.IndexOf(numbers, number) is >= 0 and var index ? read.Layers[index] : Unlabelled(raster.Columns))],
        };
    }

    private static LayerLabels Filled(Raster raster, float[] numbers)
    {
        InputLimits.Check("the number of layers", numbers.Length, InputLimits.Layers);
        var layers = numbers.ToDictionary(number => number, _ => Unlabelled(raster.Columns));
        foreach (var (number, row, column) in Of(raster))
        {
            layers[number][column] = row;
        }

        return new LayerLabels(raster.Columns, raster.Rows, [.. numbers.Select(number => layers[number])]);
    }

    private static float[] Unlabelled(int traces) => [.. Enumerable.Repeat(float.NaN, traces)];

    private static IEnumerable<(float Class, int Row, int Column)> Of(Raster classes)
    {
        var seen = new HashSet<float>();
        for (var column = 0; column < classes.Columns; column++)
        {
            seen.Clear();
            for (var row = 0; row < classes.Rows; row++)
            {
                var number = classes[row, column];
                if (number > 0 && (row == 0 || number != classes[row - 1, column]) && seen.Add(number))
                {
                    yield return (number, row, column);
                }
            }
        }
    }
}
