using IcePipeline.Training;

namespace IcePipeline.Methods.Segmentation;

/// <summary>Section 4.1.1: labels are cropped to runs of consecutive complete layers, and each is filled down to the next.</summary>
internal static class FilledLabels
{
    /// <summary>The rows kept above a run's first layer and below its last.</summary>
    public const int Margin = 5;

    /// <summary>The runs of at least two layers that are each labelled in every column.</summary>
    public static IEnumerable<(int First, int Last)> Runs(IReadOnlyList<float[]> layers)
    {
        var first = 0;
        for (var end = 0; end <= layers.Count; end++)
        {
            if (end == layers.Count || !Array.TrueForAll(layers[end], float.IsFinite))
            {
                if (end - first >= 2)
                {
                    yield return (first, end - 1);
                }

                first = end + 1;
            }
        }
    }

    /// <summary>A run's rows in one column. The paper crops to a box; this follows the layers, so that it takes in no part of an unlabelled one.</summary>
    public static (int Top, int End) Band(IReadOnlyList<float[]> layers, (int First, int Last) run, int column, int rows) =>
        (Math.Clamp(RowOf(layers[run.First][column]) - Margin, 0, rows), Math.Clamp(RowOf(layers[run.Last][column]) + Margin + 1, 0, rows));

    public static int RowOf(float pick) => (int)MathF.Floor(pick + 0.5f);

    /// <summary>The first layer begins class 1. What is cropped away is unknown.</summary>
    /// <param name="complete">No layer lacks a label, so nothing is cropped.</param>
    public static Mark[] Marks(int rows, int columns, float[][] layers, bool complete)
    {
        var marks = new Mark[rows * columns];
        Array.Fill(marks, Mark.Unknown);
        foreach (var run in complete ? [(0, layers.Length - 1)] : Runs(layers))
        {
            for (var column = 0; column < columns; column++)
            {
                var (row, end) = complete ? (0, rows) : Band(layers, run, column, rows);
                var number = run.First;
                for (var layer = run.First; layer <= run.Last + 1; layer++)
                {
                    if (layer <= run.Last && float.IsNaN(layers[layer][column]))
                    {
                        continue;
                    }

                    for (var next = layer <= run.Last ? Math.Min(end, RowOf(layers[layer][column])) : end; row < next; row++)
                    {
                        marks[row * columns + column] = Example.OfClass(number);
                    }

                    number = layer + 1;
                }
            }
        }

        return marks;
    }
}
