using System.Runtime.InteropServices;
using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score.Labels;

namespace IcePipeline.Training;

internal enum Mark : byte
{
    Background,
    Layer,

    /// <summary>Nobody said what is here, so the loss leaves it out.</summary>
    Unknown,

    /// <summary>Class 0 of a map of classes. The others follow it.</summary>
    FirstClass,
}

/// <summary>A prepared picture and its labels, at two bytes a pixel so that thousands fit in memory. Both run row by row.</summary>
internal sealed record Example(int Rows, int Columns, sbyte[] Levels, Mark[] Marks)
{
    /// <summary>The prepared value of one level: far finer than the noise, which is about 1.</summary>
    public const float LevelStep = 1 / 15f;

    /// <summary>The most classes that marks can tell apart.</summary>
    public const int MaxClasses = 256 - (int)Mark.FirstClass;

    // A labeller's last layer says nothing of what lies more than this far below it, nor a gap of what lies this near it.
    private const int TrustedRows = 6;

    /// <param name="complete">Every layer is labelled, as in simulated frames. People stop where layers fade, and leave gaps.</param>
    public static Example From(PreparedFrame frame, LayerLabels labels, bool complete) => From(frame.Picture, LayerRows(frame, labels), complete);

    /// <summary>Each layer's fractional row in each column of the prepared picture, NaN for none.</summary>
    public static float[][] LayerRows(PreparedFrame frame, LayerLabels labels)
    {
        var mapping = frame.Outline.Mapping;
        return [.. labels.Layers.Select(layer => Enumerable.Range(0, mapping.Columns).Select(mapping.NearestTrace).Select(trace => (float)mapping.RowAt(trace, layer[trace])).ToArray())];
    }

    public static Example From(Raster picture, float[][] layers, bool complete)
    {
        var marks = new Mark[picture.Values.Length];
        void Paint(int column, double top, double bottom, Mark mark)
        {
            for (var row = (int)Math.Max(0, Math.Round(top)); row <= Math.Min(picture.Rows - 1, Math.Round(bottom)); row++)
            {
                marks[row * picture.Columns + column] = mark;
            }
        }

        for (var column = 0; column < picture.Columns && !complete; column++)
        {
            var deepest = layers.Select(layer => layer[column]).Where(float.IsFinite).DefaultIfEmpty(-TrustedRows - 1).Max();
            Paint(column, deepest + TrustedRows + 1, picture.Rows, Mark.Unknown);
        }

        foreach (var (column, row) in complete ? [] : layers.SelectMany(Unlabelled))
        {
            Paint(column, row - TrustedRows, row + TrustedRows, Mark.Unknown);
        }

        foreach (var (column, row) in layers.SelectMany(layer => layer.Index()).Where(pick => float.IsFinite(pick.Item)))
        {
            Paint(column, row, row, Mark.Layer);
        }

        return From(picture, marks);
    }

    public static Example From(Raster picture, Mark[] marks) =>
        new(picture.Rows, picture.Columns, Array.ConvertAll(picture.Values, value => (sbyte)Math.Clamp(MathF.Round(value / LevelStep), -127, 127)), marks);

    public static Mark OfClass(int number) => number < MaxClasses ? Mark.FirstClass + (byte)number : Mark.Unknown;

    /// <summary>The last row that has a layer, or in which a class begins.</summary>
    public int DeepestRow()
    {
        var marks = MemoryMarshal.AsBytes(Marks.AsSpan());
        if (marks.LastIndexOf((byte)Mark.Layer) is >= 0 and var layer)
        {
            return layer / Columns;
        }

        var row = marks.ContainsAnyInRange((byte)Mark.FirstClass, byte.MaxValue) ? Rows - 1 : 0;
        while (row > 0 && marks.Slice(row * Columns, Columns).SequenceEqual(marks.Slice((row - 1) * Columns, Columns)))
        {
            row--;
        }

        return row;
    }

    /// <summary>Leaves the background at a point, and a row above and below it, out of the loss.</summary>
    public void Ignore(int row, int column)
    {
        for (var near = Math.Max(0, row - 1); near <= Math.Min(Rows - 1, row + 1); near++)
        {
            ref var mark = ref Marks[near * Columns + column];
            mark = mark == Mark.Background ? Mark.Unknown : mark;
        }
    }

    /// <summary>Leaves the background round a layer that may be right or wrong out of the loss.</summary>
    public void Ignore(float[] layer)
    {
        foreach (var (column, row) in layer.Index().Where(pick => float.IsFinite(pick.Item)))
        {
            for (var near = 1 - TrustedRows; near < TrustedRows; near++)
            {
                Ignore((int)MathF.Round(row) + near, column);
            }
        }
    }

    public Raster Picture() => new(Rows, Columns, Array.ConvertAll(Levels, level => level * LevelStep));

    /// <summary>Where a layer would run in the columns in which it has no label.</summary>
    private static IEnumerable<(int Column, float Row)> Unlabelled(float[] layer)
    {
        var before = -1;
        for (var after = 0; after <= layer.Length; after++)
        {
            if (after < layer.Length && float.IsNaN(layer[after]))
            {
                continue;
            }

            for (var column = before + 1; column < after && (before >= 0 || after < layer.Length); column++)
            {
                yield return (column, before < 0 ? layer[after] : after == layer.Length ? layer[before] : float.Lerp(layer[before], layer[after], (column - before) / (float)(after - before)));
            }

            before = after;
        }
    }
}
