using System.Numerics;
using System.Numerics.Tensors;
using IcePipeline.Imaging;
using IcePipeline.Layers;
using IcePipeline.Numerics;

namespace IcePipeline.Preparation;

/// <summary>Finds the snow surface: the continuous echo that most outshines everything above it.</summary>
internal static class SurfaceFinder
{
    // An echo's own rising flank, this many rows, does not count as something above it.
    private const int FlankRows = 6;

    // Under 1, so that a surface beats its own sidelobes; over 0, so that it beats a brighter ice layer below.
    private const float ShadowWeight = 0.7f;
    private const int HintRows = 12;

    // An echo this far over the noise is a surface. A fainter one must stay bright along a long, smoothed path, as noise does not.
    private const float SureSigmas = 5;
    private const float FaintSigmas = 1.3f;
    private const int FaintColumns = 48;

    /// <param name="columns">The frame at the model's scale, not flattened, one row a column.</param>
    /// <param name="hintBins">The file's own surface. It breaks ties, and is never taken on trust.</param>
    /// <returns>A bin for every trace, with a confidence of 0 where no echo was seen; null if the frame has no surface.</returns>
    public static TracedLayer? Find(Grid columns, PictureMapping mapping, double[]? hintBins)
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
            var trace = mapping.NearestTrace(column);
            Score(echoes.Column(column), scores);
            Favour(scores, hintBins is null ? double.NaN : mapping.RowAt(trace, hintBins[trace]), 0.15f * brightest);
        }

        var path = BestPath.Through(echoes.Columns, echoes.Rows, ScoreColumn, costPerRow: 0.025f * brightest, costOfJump: 2.5f * brightest);
        var (rows, heights) = (new float[path.Length], new float[path.Length]);
        for (var column = 0; column < path.Length; column++)
        {
            (rows[column], heights[column]) = Peak(echoes, column, path[column]);
        }

        // Noise alone also has a best path, but one that is little brighter than its surroundings.
        var ((air, below), noise) = (Surroundings(columns, path), NoiseSigma(echoes, columns));
        var (peak, steady) = (floor + Quantiles.Of(heights.Where(height => height != 0), 0.6), rows.Length >= FaintColumns ? floor + LevelAlong(echoes, rows) : float.NaN);
        bool StandsOver(float level, float share) => peak - level > share * SureSigmas * noise || steady - level > share * FaintSigmas * noise;
        var (background, contrast) = (air - floor, peak - air);

        // It must stand over what lies below it too, or it is only a step in the noise floor.
        if (!StandsOver(air, 1) || !(float.IsNaN(below) || StandsOver(below, 0.6f)))
        {
            return null;
        }

        return ToTraces(Steady(rows), [.. heights.Select(height => (height - background) / Math.Max(noise, contrast / 50))], mapping, columns.Columns);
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
    private static (float Air, float Below) Surroundings(Grid columns, int[] path)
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
    private static float NoiseSigma(Echoes echoes, Grid columns)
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
        return (row + (inside ? Ridges.CrestOffset(At(row - 1), At(row), At(row + 1)) : 0), At(row));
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

    private static TracedLayer ToTraces(float[] rows, float[] sigmas, PictureMapping mapping, int rowCount)
    {
        var (bins, confidence, bridged) = (new float[mapping.Traces], new float[mapping.Traces], new bool[mapping.Traces]);
        var nearby = new float[sigmas.Length];
        Smoothing.Convolve(sigmas, Smoothing.Gaussian(3), nearby);
        for (var trace = 0; trace < bins.Length; trace++)
        {
            var column = Math.Clamp(mapping.ColumnAt(trace), 0, rows.Length - 1);
            var (left, right, nearest) = ((int)column, (int)Math.Ceiling(column), (int)Math.Round(column));
            var row = Math.Abs(rows[right] - rows[left]) > 4 * FlankRows ? rows[nearest] : float.Lerp(rows[left], rows[right], (float)(column - left));
            bins[trace] = (float)mapping.BinAt(trace, Math.Clamp(row, 0, rowCount - 1));

            // Where the echo is lost for a stretch, the path runs through noise at about two sigmas.
            confidence[trace] = Math.Max(nearby[nearest], sigmas[nearest] / 2) < 2 ? 0 : Math.Max(0.05f, 1 - MathF.Exp(-sigmas[nearest] / 2));
        }

        return new TracedLayer(0, bins, confidence, bridged);
    }
}
