using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Detect;

/// <summary>The classical detector that a network must beat: a matched filter for a thin bright line, at the best of a fan of slopes.</summary>
internal sealed class RidgeFilter : IEdgeDetector
{
    /// <summary>The threshold with the best ODS on simulated validation scenes.</summary>
    public const double Threshold = 0.53;

    private const double AlongColumns = 6;
    private const float EvenOddsResponse = 1.1f;
    private const float LogOddsPerResponse = 3;

    private static readonly double[] RowsPerColumn = [0, -0.12, 0.12, -0.25, 0.25, -0.4, 0.4, -0.6, 0.6, -0.85, 0.85];
    private static readonly float[] Along = Smoothing.Gaussian(AlongColumns);

    // A line about two rows wide, less its surroundings.
    private static readonly float[] Profile = [-0.1f, -0.15f, -0.2f, -0.1f, 0.28f, 0.54f, 0.28f, -0.1f, -0.2f, -0.15f, -0.1f];

    public Raster Detect(Raster picture)
    {
        var lines = Smoothing.Across(picture.Transposed(), Profile);
        var best = new Raster(lines.Rows, lines.Columns);
        var sum = new float[lines.Columns];
        Array.Fill(best.Values, float.MinValue);
        for (var column = 0; column < lines.Rows; column++)
        {
            foreach (var slope in RowsPerColumn)
            {
                StackAlong(lines, column, slope, sum);
                TensorPrimitives.Max(best.Row(column), sum, best.Row(column));
            }
        }

        TensorPrimitives.Subtract(best.Values, EvenOddsResponse, best.Values);
        TensorPrimitives.Multiply(best.Values, LogOddsPerResponse, best.Values);
        return best.Transposed();
    }

    public void Dispose()
    {
    }

    private static void StackAlong(Raster lines, int column, double slope, Span<float> sum)
    {
        sum.Clear();
        var (reach, covered) = (Along.Length / 2, 0f);
        for (var step = Math.Max(-reach, -column); step <= Math.Min(reach, lines.Rows - 1 - column); step++)
        {
            var drop = (int)Math.Round(slope * step);
            var length = Math.Max(0, sum.Length - Math.Abs(drop));
            var target = sum.Slice(Math.Clamp(-drop, 0, sum.Length), length);
            TensorPrimitives.MultiplyAdd(lines.Row(column + step).Slice(Math.Clamp(drop, 0, sum.Length), length), Along[step + reach], target, target);
            covered += Along[step + reach];
        }

        // At the frame's edge fewer columns are stacked; the root keeps the noise there the same as elsewhere.
        TensorPrimitives.Divide(sum, MathF.Sqrt(covered), sum);
    }
}
