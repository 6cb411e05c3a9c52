using System.Numerics;
using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Surface;

/// <summary>An echo followed across a frame, with a value for each column.</summary>
/// <param name="Sigmas">Its height over the air, in multiples of the noise.</param>
/// <param name="Height">Its usual height over the air.</param>
/// <param name="Noise">The spread of the noise.</param>
/// <param name="IsPeak">False if it stands only over what lies above it, as a step does.</param>
/// <param name="Hidden">Where a leak covers it, so that its row is interpolated.</param>
internal sealed record Echo(float[] Rows, float[] Sigmas, float Height, float Noise, bool IsPeak, bool[] Hidden)
{
    /// <summary>The least difference between two levels that tells snow from air: about 2 dB.</summary>
    public float LeastBackscatter => Math.Max(0.07f * Height, 0.3f * Noise);
}

/// <summary>Follows the continuous echo that most outshines everything above it.</summary>
internal static class EchoTracer
{
    /// <summary>An echo's own rising flank, this many rows, does not count as something above it.</summary>
    public const int FlankRows = 6;

    /// <summary>How far the file's own surface may be off and still point to an echo.</summary>
    public const int HintRows = 12;

    // Under 1, so that a surface beats its own sidelobes; over 0, so that it beats a brighter ice layer below.
    private const float ShadowWeight = 0.7f;

    // An echo this far over the noise is a surface. A fainter one must stay bright along a long, smoothed path, as noise does not.
    private const float SureSigmas = 5;
    private const float FaintSigmas = 1.3f;
    private const int FaintColumns = 48;

    /// <param name="columns">The frame at the model's scale, one row a column.</param>
    /// <param name="hintRows">The file's own surface, which breaks ties.</param>
    /// <param name="leaks">The first and last row, in each column, of each leak that was masked. The echo may pass behind them.</param>
    /// <returns>Null if nothing stands out from the noise.</returns>
    public static Echo? Trace(Raster columns, float[]? hintRows, IReadOnlyList<(float[] First, float[] Last)> leaks)
    {
        var floor = Quantiles.Of(Quantiles.Sample(columns.Values, 4000), 0.2);
        var echoes = new Echoes(columns, floor);
        var brightest = Quantiles.Median(Enumerable.Range(0, echoes.Columns).Select(column => TensorPrimitives.Max(echoes.Column(column))).Where(peak => peak > 0));
        if (!(brightest > 0))
        {
            return null;
        }

        void ScoreColumn(int column, Span<float> scores)
        {
            Score(echoes.Column(column), scores);
            Favour(scores, hintRows?[column] ?? double.NaN, 0.15f * brightest);
            foreach (var (first, last) in leaks)
            {
                // Worth less than the echo in plain sight, and more than a detour along the layer beneath.
                var covered = scores[(int)Math.Clamp(first[column], 0, scores.Length)..(int)Math.Clamp(last[column] + 1, 0, scores.Length)];
                TensorPrimitives.Max(covered, 0.5f * brightest, covered);
            }
        }

        var path = BestPath.Through(echoes.Columns, echoes.Rows, ScoreColumn, costPerRow: 0.025f * brightest, costOfJump: 2.5f * brightest);
        var (rows, heights) = (new float[path.Length], new float[path.Length]);
        for (var column = 0; column < path.Length; column++)
        {
            (rows[column], heights[column]) = Peak(echoes, column, path[column]);
        }

        var hidden = new bool[path.Length];
        for (var column = 0; column < path.Length; column++)
        {
            hidden[column] = heights[column] < 0.75f * brightest && leaks.Any(leak => path[column] >= leak.First[column] - 2 && path[column] <= leak.Last[column] + 2);
        }

        if (hidden.Count(isHidden => isHidden) > 0.8 * hidden.Length)
        {
            return null;
        }

        // Noise alone also has a best path, but one that is little brighter than its surroundings.
        var ((air, below), noise) = (Surroundings(columns, path), NoiseSigma(echoes, columns));
        var peak = floor + Quantiles.Of(heights.Where((height, column) => height != 0 && !hidden[column]), 0.6);
        var steady = rows.Length >= FaintColumns ? floor + LevelAlong(echoes, rows) : float.NaN;
        bool StandsOver(float level, float share) => peak - level > share * SureSigmas * noise || steady - level > share * FaintSigmas * noise;
        if (!StandsOver(air, 1))
        {
            return null;
        }

        var (background, contrast) = (air - floor, peak - air);
        float[] sigmas = [.. heights.Select(height => (height - background) / Math.Max(noise, contrast / 50))];
        return new Echo(Steady(Interpolated(rows, hidden)), sigmas, contrast, noise, IsPeak: float.IsNaN(below) || StandsOver(below, 0.6f), hidden);
    }

    private static float[] Interpolated(float[] rows, bool[] hidden)
    {
        for (var first = Array.IndexOf(hidden, true); first >= 0;)
        {
            var end = Array.IndexOf(hidden, false, first) is >= 0 and var seen ? seen : rows.Length;
            var (left, right) = (rows[first > 0 ? first - 1 : end], rows[end < rows.Length ? end : first - 1]);
            for (var column = first; column < end; column++)
            {
                rows[column] = float.Lerp(left, right, (column - first + 1f) / (end - first + 1));
            }

            first = Array.IndexOf(hidden, true, end);
        }

        return rows;
    }

    private static void Score(ReadOnlySpan<float> echoes, Span<float> scores)
    {
        var (shadow, width) = (0f, Vector<float>.Count);
        for (var row = 0; row < echoes.Length; row++)
        {
            // The shadow seldom deepens, and until it does whole vectors can be scored.
            for (; row >= FlankRows && row + width < echoes.Length && Vector.LessThanOrEqualAll(new Vector<float>(echoes[(row - FlankRows)..]), new Vector<float>(shadow)); row += width)
            {
                (new Vector<float>(echoes[row..]) - new Vector<float>(ShadowWeight * shadow)).CopyTo(scores[row..]);
            }

            if (row >= FlankRows && echoes[row - FlankRows] > shadow)
            {
                shadow = echoes[row - FlankRows];
            }

            scores[row] = echoes[row] - ShadowWeight * shadow;
        }
    }

    private static void Favour(Span<float> scores, double hintRow, float bonus)
    {
        for (var row = (int)Math.Clamp(hintRow - HintRows, 0, scores.Length); row < scores.Length && row < hintRow + HintRows + 1; row++)
        {
            scores[row] += Math.Abs(row - hintRow) < HintRows ? bonus : 0;
        }
    }

    /// <summary>The levels above and below the path. A picture that begins at the surface has no air, and what lies below stands for it.</summary>
    private static (float Air, float Below) Surroundings(Raster columns, int[] path)
    {
        const int depthRows = 120, probes = 40;
        float[] Levels(int from, int to) => [.. Enumerable.Range(0, probes * probes).Select(probe =>
        {
            var column = probe / probes * path.Length / probes;
            var row = path[column] + from + (to - from) * (probe % probes) / probes;
            return row >= 0 && row < columns.Columns ? columns[column, row] : float.NaN;
        }).Where(float.IsFinite)];

        // A few samples of air would give too noisy a level.
        var (air, below) = (Levels(-10 * FlankRows, -2 * FlankRows), Quantiles.Median(Levels(FlankRows, depthRows)));
        return (air.Length >= 3 * probes ? Quantiles.Median(air) : below, below);
    }

    /// <summary>The spread of the noise. Half of the differences between two normal values are within 0.954 of their sigma.</summary>
    private static float NoiseSigma(Echoes echoes, Raster columns)
    {
        float Echo(int at) => echoes[at / echoes.Rows, at % echoes.Rows];
        var far = Math.Min(columns.Values.Length / 2, 2 * FlankRows);
        var probes = Math.Min(4000, columns.Values.Length - far);
        return Quantiles.Median(Enumerable.Range(0, probes).Select(probe => (int)((long)probe * (columns.Values.Length - far) / probes))
            .Where(at => !float.IsNaN(columns.Values[at] + columns.Values[at + far]))
            .Select(at => Math.Abs(Echo(at) - Echo(at + far)))) / 0.954f;
    }

    /// <summary>Climbs to the nearest crest, since the path cuts corners, and places it between rows.</summary>
    private static (float Row, float Height) Peak(Echoes echoes, int column, int row)
    {
        float At(int near) => echoes[column, near];
        for (var step = 0; step < FlankRows; step++)
        {
            row += row + 1 < echoes.Rows && At(row + 1) > At(row) ? 1 : row > 0 && At(row - 1) > At(row) ? -1 : 0;
        }

        var inside = row > 0 && row + 1 < echoes.Rows;
        return (row + (inside ? Parabola.PeakOffset(At(row - 1), At(row), At(row + 1)) : 0), At(row));
    }

    /// <summary>The level at the row to which each column's farther neighbours point. A column's own noise has no say in that row.</summary>
    private static float LevelAlong(Echoes echoes, float[] rows)
    {
        int[] reach = [-7, -6, -5, -4, 4, 5, 6, 7];
        return Quantiles.Median(Enumerable.Range(7, rows.Length - 14).Select(column => echoes[column, (int)MathF.Round(Math.Max(0, reach.Average(step => rows[column + step])))]).Where(level => level != 0));
    }

    /// <summary>Takes out single stray picks and speckle's jitter, but keeps slopes and true jumps.</summary>
    private static float[] Steady(float[] rows)
    {
        var jitter = rows.Length < 3 ? 0 : Quantiles.Median(Enumerable.Range(1, rows.Length - 2).Select(at => Math.Abs(rows[at - 1] - 2 * rows[at] + rows[at + 1])));
        var kernel = Smoothing.Gaussian(Math.Clamp(3 * jitter, 0.8, 3));
        var weights = kernel.AsSpan(kernel.Length / 2);
        var medians = rows.Select((row, at) => at == 0 || at == rows.Length - 1 ? row : Math.Clamp(row, Math.Min(rows[at - 1], rows[at + 1]) - 1, Math.Max(rows[at - 1], rows[at + 1]) + 1)).ToArray();
        var steady = new float[rows.Length];
        for (var at = 0; at < rows.Length; at++)
        {
            var (sum, total) = (weights[0] * medians[at], weights[0]);
            for (var reach = 1; reach < weights.Length && at >= reach && at + reach < rows.Length; reach++)
            {
                var pair = medians[at - reach] + medians[at + reach];
                if (Math.Abs(pair / 2 - medians[at]) < 2 + 2 * jitter)
                {
                    (sum, total) = (sum + weights[reach] * pair, total + 2 * weights[reach]);
                }
            }

            steady[at] = sum / total;
        }

        return steady;
    }
}
