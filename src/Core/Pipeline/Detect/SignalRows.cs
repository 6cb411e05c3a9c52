using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Detect;

/// <summary>
/// Finds the rows of a prepared picture that may hold a layer, so that a network need not run over noise and padding.
/// A row has signal if the picture, summed along some short sloping line through it, stands out of the noise.
/// </summary>
internal static class SignalRows
{
    private const int BlockColumns = 4, BlocksInLine = 12, BlocksBetweenLines = 4;

    // Noise passes this in a few frames of ten, which only costs time.
    private const float StandardErrors = 4.7f;

    // Layers too faint for the test lie mostly among and just under those that pass it.
    private const int MarginRows = 96;

    // Noise that is alike from trace to trace sums to more. Beyond this it could be layers, and is kept.
    private const float MostNoiseGain = 1.5f;

    // In rows a column.
    private static readonly float[] Slopes = [0, -0.06f, 0.06f, -0.12f, 0.12f, -0.2f, 0.2f, -0.3f, 0.3f, -0.42f, 0.42f, -0.55f, 0.55f];

    /// <param name="picture">In multiples of its noise, with the surface at the top.</param>
    public static RowCrop Find(Raster picture)
    {
        if (picture.Columns < BlockColumns * BlocksInLine)
        {
            return RowCrop.Whole(picture);
        }

        var blocks = SumBlocks(picture);
        var least = StandardErrors * NoiseGain(picture, blocks) * MathF.Sqrt(BlockColumns * BlocksInLine);
        var strongest = StrongestLines(blocks);
        return RowCrop.Around(Enumerable.Range(0, picture.Rows).Where(row => row == 0 || strongest[row] > least), MarginRows, picture.Rows);
    }

    /// <summary>The sums of a few neighbouring columns. Each block is a row of the result, so that its sums lie together.</summary>
    private static Raster SumBlocks(Raster picture)
    {
        var blocks = new Raster(picture.Rows, picture.Columns / BlockColumns);
        for (var row = 0; row < picture.Rows; row++)
        {
            var samples = picture.Row(row);
            var sums = blocks.Row(row);
            for (var block = 0; block < sums.Length; block++)
            {
                var four = samples.Slice(block * BlockColumns, BlockColumns);
                sums[block] = four[0] + four[1] + four[2] + four[3];
            }
        }

        return blocks.Transposed();
    }

    /// <summary>How much larger a typical row's blocks are than those of independent samples would be.</summary>
    private static float NoiseGain(Raster picture, Raster blocks)
    {
        var energy = new float[picture.Rows];
        for (var block = 0; block < blocks.Rows; block++)
        {
            TensorPrimitives.MultiplyAdd(blocks.Row(block), blocks.Row(block), energy, energy);
        }

        float[] gains = [.. energy.Select((sum, row) => MathF.Sqrt(sum / TensorPrimitives.SumOfSquares<float>(picture.Row(row)))).Where(float.IsFinite)];
        return gains.Length == 0 ? 1 : Math.Clamp(Quantiles.Median(gains), 1, MostNoiseGain);
    }

    /// <summary>For each row, the largest sum along any of the lines whose middle is in it.</summary>
    private static float[] StrongestLines(Raster blocks)
    {
        var rows = blocks.Columns;
        var (strongest, sum) = (new float[rows], new float[rows]);
        var lastStart = blocks.Rows - BlocksInLine;
        for (var start = 0; start < lastStart + BlocksBetweenLines; start += BlocksBetweenLines)
        {
            foreach (var slope in Slopes)
            {
                Array.Clear(sum);
                for (var step = 0; step < BlocksInLine; step++)
                {
                    var shift = (int)Math.Clamp(MathF.Round(slope * BlockColumns * (step - (BlocksInLine - 1) / 2f)), -rows, rows);
                    var within = sum.AsSpan(Math.Max(0, -shift), rows - Math.Abs(shift));
                    TensorPrimitives.Add(within, blocks.Row(Math.Min(start, lastStart) + step).Slice(Math.Max(0, shift), within.Length), within);
                }

                TensorPrimitives.Max(strongest, sum, strongest);
            }
        }

        return strongest;
    }
}
