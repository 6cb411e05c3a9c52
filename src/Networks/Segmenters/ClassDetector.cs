using System.Runtime.InteropServices;
using IcePipeline.Common;
using IcePipeline.Pipeline.Detect;
using IcePipeline.Pipeline.Detect.Segmenters;
using static IcePipeline.Networks.Scalars;
using static TorchSharp.torch;
using static TorchSharp.torch.nn.functional;

namespace IcePipeline.Networks.Segmenters;

/// <summary>Runs a segmenter over a picture of any size, in strips of the whole height: a class depends on all that lies above it.</summary>
internal sealed class ClassDetector(Segmenter network) : IDetector
{
    private const int UsualTileSide = 1536;

    // All that UNet can see. The others see further, so their strips do not join exactly.
    private const int OverlapColumns = 112;
    private const int FewestColumns = 4 * OverlapColumns;

    // A boundary's probability is spread over the rows in which it may lie, and is summed over this many on each side.
    private const int Reach = 2;

    public Raster[] Maps(Raster picture, int? tileSide = null)
    {
        var side = tileSide ?? UsualTileSide;
        var width = Math.Max(FewestColumns, side * side / 4 / picture.Rows / 16 * 16);
        Raster[] maps = [new(picture.Rows, picture.Columns), new(picture.Rows, picture.Columns)];
        try
        {
            for (var keepFrom = 0; keepFrom < picture.Columns;)
            {
                var start = Math.Max(0, keepFrom - OverlapColumns);
                var end = Math.Min(picture.Columns, start + width);
                var keepTo = end == picture.Columns ? end : end - OverlapColumns;
                Strip(picture, start..end, keepFrom..keepTo, maps);
                keepFrom = keepTo;
            }
        }
        catch (ExternalException fault) when (Devices.IsOutOfMemory(fault.Message))
        {
            throw new InsufficientMemoryException(fault.Message, fault);
        }

        return maps;
    }

    public void Dispose() => network.Dispose();

    /// <summary>A class begins at each peak that is more likely than not to be a boundary. The confidence is that likelihood, and 0 elsewhere.</summary>
    public static (Tensor Classes, Tensor Confidence) Count(Tensor logOdds)
    {
        long[] window = [2 * Reach + 1, 1], margin = [Reach, 0], step = [1, 1];
        var likelihood = avg_pool2d(logOdds.sigmoid(), window, step, margin).Times(window[0]).clamp_max(Kept(1));
        var above = pad(logOdds, [0, 0, 1, -1], value: double.NegativeInfinity);
        var begins = logOdds.eq(max_pool2d(logOdds, window, step, margin)).logical_and(logOdds.gt(above)).logical_and(likelihood.gt(Kept(0.5))).to(float32);
        return (begins.cumsum(2), likelihood * begins);
    }

    private void Strip(Raster picture, Range columns, Range kept, Raster[] maps)
    {
        var (start, width) = columns.GetOffsetAndLength(picture.Columns);
        var strip = new Raster(picture.Rows, width);
        for (var row = 0; row < picture.Rows; row++)
        {
            picture.Row(row)[columns].CopyTo(strip.Row(row));
        }

        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        var scores = network.Scores(tensor(strip.Values, [1, 1, strip.Rows, width]).to(network.Device), training: false)[0];
        var (classes, confidence) = network.Spec.Head == SegmenterHead.Counting ? Count(scores) : (scores.argmax(1).to(float32), scores.softmax(1).amax([1]));
        foreach (var (map, values) in maps.Zip([classes.ToFloats(), confidence.ToFloats()]))
        {
            for (var row = 0; row < picture.Rows; row++)
            {
                values.AsSpan(row * width, width)[(kept.Start.Value - start)..(kept.End.Value - start)].CopyTo(map.Row(row)[kept]);
            }
        }
    }
}
