using IcePipeline.Common;
using IcePipeline.Networks.Wavelets;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Networks;

/// <summary>Runs an edge network over a picture of any size. Tiles overlap by all that the network can see, so they leave no seam.</summary>
internal static class EdgeTiles
{
    /// <summary>The most rows or columns run at once, which bounds the memory.</summary>
    public const int UsualSide = 1536;

    // Tiles begin on the coarsest stage's grid.
    private const int Stride = 16;

    // Torch prepares, and keeps, kernels for every shape that it meets, so sizes are rounded up to few shapes.
    private const int UsualShapeStep = 32;

    public static Raster Detect(NetworkSpec spec, Raster picture, int side, Func<Raster, Raster> network)
    {
        var logOdds = LargeArrays.Unwritten(picture.Rows, picture.Columns);
        foreach (var tile in Of(spec, picture, side, UsualShapeStep))
        {
            tile.Paste(network(tile.CutFrom(picture)).Values, logOdds);
        }

        return logOdds;
    }

    /// <param name="shapeStep">The picture is padded to a multiple of this.</param>
    public static IEnumerable<EdgeTile> Of(NetworkSpec spec, Raster picture, int side, int shapeStep) =>
        from rows in Spans(picture.Rows, side, Halo(spec), shapeStep)
        from columns in Spans(picture.Columns, side, Halo(spec), shapeStep)
        select new EdgeTile(rows, columns);

    private static IEnumerable<TileSpan> Spans(int length, int side, int halo, int shapeStep)
    {
        var padded = RoundUp(length, shapeStep);
        for (var keepFrom = 0; keepFrom < length;)
        {
            var start = Math.Max(0, keepFrom - halo);
            var end = Math.Min(padded, start + Math.Max(side, 2 * halo + Stride));
            var keepTo = end == padded ? length : Math.Min(length, end - halo);
            yield return new TileSpan(start, end - start, keepFrom, keepTo);
            keepFrom = keepTo;
        }
    }

    /// <summary>How far an input pixel reaches: through the trunk or the deepest wavelet level, and then the upsampling.</summary>
    private static int Halo(NetworkSpec spec)
    {
        const int trunk = 98, fourthStage = 46;
        var halfFilter = WaveletFilters.LowPass(spec.Wavelet).Length / 2;
        var wavelet = spec.Architecture switch
        {
            Architecture.SkipWaveNet => fourthStage + 8 * halfFilter,
            Architecture.WaveNet => 15 * halfFilter,
            _ => 0,
        };
        return RoundUp(Math.Max(trunk, wavelet) + Stride, Stride);
    }

    private static int RoundUp(int value, int step) => (value + step - 1) / step * step;
}
