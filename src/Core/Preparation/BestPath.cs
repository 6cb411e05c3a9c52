using System.Numerics.Tensors;
using IcePipeline.Imaging;

namespace IcePipeline.Preparation;

/// <summary>The Viterbi path through a grid of scores, one position in each of its rows.</summary>
internal static class BestPath
{
    /// <summary>The path with the highest score less the cost of its moves. The scores are overwritten.</summary>
    /// <param name="costOfJump">The most that a move of any length costs.</param>
    public static int[] Through(Grid scores, float costPerRow, float costOfJump)
    {
        var reach = new float[scores.Columns];
        for (var step = 1; step < scores.Rows; step++)
        {
            var before = scores.Row(step - 1);
            TensorPrimitives.Subtract(before, TensorPrimitives.Max(before), reach);
            var carried = -costOfJump;
            for (var at = 0; at < reach.Length; at++)
            {
                reach[at] = carried = float.MaxNative(reach[at], carried - costPerRow);
            }

            for (var at = reach.Length - 1; at >= 0; at--)
            {
                reach[at] = carried = float.MaxNative(reach[at], carried - costPerRow);
            }

            TensorPrimitives.Max(reach, -costOfJump, reach);
            TensorPrimitives.Add(scores.Row(step), reach, scores.Row(step));
        }

        var path = new int[scores.Rows];
        path[^1] = TensorPrimitives.IndexOfMax(scores.Row(scores.Rows - 1));
        var slide = (int)(costOfJump / costPerRow);
        for (var step = scores.Rows - 2; step >= 0; step--)
        {
            var totals = scores.Row(step);
            path[step] = TensorPrimitives.IndexOfMax(totals);
            var best = totals[path[step]] - costOfJump;
            for (var at = Math.Max(0, path[step + 1] - slide); at < Math.Min(totals.Length, path[step + 1] + slide + 1); at++)
            {
                var total = totals[at] - costPerRow * Math.Abs(at - path[step + 1]);
                if (total > best)
                {
                    (best, path[step]) = (total, at);
                }
            }
        }

        return path;
    }
}
