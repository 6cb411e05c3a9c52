using System.Numerics;
using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Surface;

/// <summary>The Viterbi path through a grid of scores, one position in each of its rows.</summary>
internal static class BestPath
{
    /// <summary>The path with the highest score less the cost of its moves.</summary>
    /// <param name="costOfJump">The most that a move of any length costs.</param>
    public static int[] Through(Raster scores, float costPerRow, float costOfJump) =>
        Through(scores.Rows, scores.Columns, (step, row) => scores.Row(step).CopyTo(row), costPerRow, costOfJump);

    /// <summary>The same for scores that are asked for a step at a time. Only totals within a jump of their step's best can matter, and are kept.</summary>
    public static int[] Through(int steps, int positions, Action<int, Span<float>> score, float costPerRow, float costOfJump)
    {
        var (totals, reach, contenders) = (new float[positions], new float[positions], new Contenders[steps]);
        for (var step = 0; step < steps; step++)
        {
            score(step, totals);
            if (step > 0)
            {
                Reach(contenders[step - 1], costPerRow, costOfJump, reach);
                TensorPrimitives.Add(totals, reach, totals);
            }

            contenders[step] = Contenders.Of(totals, costOfJump);
        }

        var path = new int[steps];
        path[^1] = contenders[^1].Leader;
        var slide = (int)(costOfJump / costPerRow);
        for (var step = steps - 2; step >= 0; step--)
        {
            var (first, kept, leader) = contenders[step];
            (path[step], var best) = (leader, kept[leader - first] - costOfJump);
            for (var at = Math.Max(first, path[step + 1] - slide); at < Math.Min(first + kept.Length, path[step + 1] + slide + 1); at++)
            {
                var total = kept[at - first] - costPerRow * Math.Abs(at - path[step + 1]);
                if (total > best)
                {
                    (best, path[step]) = (total, at);
                }
            }
        }

        return path;
    }

    /// <summary>The best total that each position can be reached with, less the best of all.</summary>
    private static void Reach(Contenders before, float costPerRow, float costOfJump, Span<float> reach)
    {
        var (first, kept, leader) = before;
        var (best, carried) = (kept[leader - first], -costOfJump);
        reach.Fill(-costOfJump);
        var at = first;
        for (; at < first + kept.Length; at++)
        {
            reach[at] = carried = float.MaxNative(float.MaxNative(kept[at - first] - best, -costOfJump), carried - costPerRow);
        }

        for (; at < reach.Length && carried - costPerRow > -costOfJump; at++)
        {
            reach[at] = carried -= costPerRow;
        }

        for (at = first + kept.Length - 1, carried = -costOfJump; at >= first || (at >= 0 && carried > -costOfJump); at--)
        {
            reach[at] = carried = float.MaxNative(reach[at], carried - costPerRow);
        }
    }

    /// <summary>The stretch of one step's totals outside which none is within a jump of the best, and where the best is.</summary>
    private readonly record struct Contenders(int First, float[] Totals, int Leader)
    {
        public static Contenders Of(ReadOnlySpan<float> totals, float costOfJump)
        {
            // With room for rounding.
            var (best, width) = (TensorPrimitives.Max(totals), Vector<float>.Count);
            var least = new Vector<float>(best - 1.001f * costOfJump - 1e-5f * Math.Abs(best));
            var (first, end) = (0, totals.Length);
            while (end - first > width && Vector.LessThanAll(new Vector<float>(totals[first..]), least))
            {
                first += width;
            }

            while (end - first > width && Vector.LessThanAll(new Vector<float>(totals[(end - width)..]), least))
            {
                end -= width;
            }

            return new Contenders(first, totals[first..end].ToArray(), first + TensorPrimitives.IndexOfMax(totals[first..end]));
        }
    }
}
