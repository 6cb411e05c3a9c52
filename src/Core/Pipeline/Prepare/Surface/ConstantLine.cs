using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Surface;

/// <summary>A bright line at one two-way time. Its bins are those of a trace that was not shifted.</summary>
/// <param name="FirstBin">Where its flank begins; <paramref name="LastBin"/> is where its tail ends.</param>
/// <param name="Height">Over <paramref name="Floor"/>, the level of the frame's darkest rows.</param>
internal sealed record ConstantLine(double Bin, int FirstBin, int LastBin, float Height, float Floor)
{
    private const int MostBlocks = 32, FewestBlocks = 8;
    private const int Reach = EchoTracer.FlankRows;
    private const float LeastSigmas = 4;

    public bool HasTail => LastBin - Bin > 2 * (Bin - FirstBin);

    /// <summary>A frame's lines from the top down, looked for in blocks of traces that are laid side by side in true time.</summary>
    public static List<ConstantLine> In(CleanSamples samples, double binsPerRow)
    {
        var shifts = samples.ShiftBins ?? new float[samples.Traces];
        var (most, span) = (shifts.Max(), shifts.Max() - shifts.Min());
        var count = Math.Min(MostBlocks, samples.Traces / 2);
        if (count < FewestBlocks)
        {
            return [];
        }

        var rows = (int)((samples.Bins - 1 + Math.Min(span, 4 * samples.Bins)) / binsPerRow) + 1;
        var blocks = Resampling.Upright(samples, new PictureMapping(rows, count, binsPerRow, [.. shifts.Select(shift => shift - most)]));

        // The level that nearly all blocks reach. An echo that moves lifts too few of them.
        var lasting = new float[rows];
        for (var row = 0; row < rows; row++)
        {
            var known = Array.FindAll(blocks.Row(row).ToArray(), float.IsFinite);
            lasting[row] = known.Length < FewestBlocks / 2 ? float.NaN : Quantiles.Of(known, 0.05);
        }

        var (floor, noise) = (Quantiles.Of(lasting, 0.1), Noise(blocks));
        float At(int row) => row < 0 || row >= rows || float.IsNaN(lasting[row]) ? floor : lasting[row];

        var lines = new List<ConstantLine>();
        for (var row = 0; row < rows; row++)
        {
            var height = lasting[row] - floor;
            if (!(height > LeastSigmas * noise) || Enumerable.Range(1, 2).Any(step => At(row - step) >= At(row) || At(row + step) > At(row)))
            {
                continue;
            }

            // A flank goes on while the level keeps falling steeply, and ends where another echo rises.
            int End(int direction)
            {
                var (at, lowest) = (row, lasting[row]);
                while (At(at + direction) < lowest + Math.Max(noise, 0.02f * height)
                    && Enumerable.Range(1, Reach).Any(step => At(at) - At(at + direction * step) > Math.Max(0.03f * height, noise / 2)))
                {
                    at += direction;
                    lowest = Math.Min(lowest, At(at));
                }

                return at;
            }

            var (first, last) = (End(-1), End(1));

            // Noise moves a blunt crest more than a sharp one. One that the record's start cuts off cannot be placed at all.
            var jitterRows = Math.Min(1.5, 0.15 + 1.5 * noise / (2 * At(row) - At(row - 1) - At(row + 1)));
            if (lasting[row] - Math.Max(At(first), At(last)) > LeastSigmas * noise && (row <= 1 || Wander(blocks, row) <= jitterRows))
            {
                lines.Add(new ConstantLine(row * binsPerRow - most, (int)(first * binsPerRow - most), (int)Math.Ceiling(last * binsPerRow - most), height, floor));
            }
        }

        return lines;
    }

    /// <summary>For each of its bins, the level that its speckle does not reach.</summary>
    public IEnumerable<(int Bin, float Ceiling)> Ceilings(CleanSamples samples)
    {
        float[] Levels(int bin) => [.. Spread.Indices(samples.Traces, 400).Select(trace => samples.Probe(trace, bin + samples.Shift(trace)))];

        // An echo that runs beside the line would widen the spread of its flanks, so the crest's stands for all.
        var crest = Levels((int)Math.Round(Bin));
        var margin = 4 * (Quantiles.Median(crest) - Quantiles.Of(crest, 0.16)) + 0.03f * Height;
        return Enumerable.Range(FirstBin, LastBin - FirstBin + 1).Select(bin =>
        {
            var levels = Levels(bin);
            var quartile = Quantiles.Of(levels, 0.25);
            return (bin, quartile + float.MaxNumber(margin, 4 * (quartile - Quantiles.Of(levels, 0.05))));
        });
    }

    private static float Noise(Raster blocks)
    {
        var differences = Spread.Indices(blocks.Values.Length - 1, 4000).Select(at => Math.Abs(blocks.Values[at + 1] - blocks.Values[at]));
        return Math.Max(0.1f, Quantiles.Median(differences) / 0.954f);
    }

    /// <summary>The range of rows that holds the crest in half of the blocks.</summary>
    private static float Wander(Raster blocks, int row)
    {
        float At(int near, int block) => blocks[Math.Clamp(near, 0, blocks.Rows - 1), block];
        float[] crests = [.. Enumerable.Range(0, blocks.Columns).Where(block => !float.IsNaN(At(row, block))).Select(block =>
        {
            var crest = Enumerable.Range(row - 2, 5).MaxBy(near => At(near, block));
            return crest + Parabola.PeakOffset(At(crest - 1, block), At(crest, block), At(crest + 1, block));
        })];
        return Quantiles.Of(crests, 0.75) - Quantiles.Of(crests, 0.25);
    }
}
