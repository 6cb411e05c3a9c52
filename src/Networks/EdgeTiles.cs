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
    private const int ShapeStep = 32;

    public static Raster Detect(NetworkSpec spec, Raster picture, int side, Func<Raster, Raster> network)
    {
        var logOdds = new Raster(picture.Rows, picture.Columns);
        foreach (var rows in Stretches(picture.Rows, side, Halo(spec)))
        {
            foreach (var columns in Stretches(picture.Columns, side, Halo(spec)))
            {
                DetectTile(picture, rows, columns, network, logOdds);
            }
        }

        return logOdds;
    }

    private static void DetectTile(Raster picture, Stretch rows, Stretch columns, Func<Raster, Raster> network, Raster logOdds)
    {
        var tile = new Raster(rows.Length, columns.Length);
        for (var row = rows.Start; row < Math.Min(picture.Rows, rows.Start + rows.Length); row++)
        {
            picture.Row(row)[columns.Start..Math.Min(picture.Columns, columns.Start + columns.Length)].CopyTo(tile.Row(row - rows.Start));
        }

        var result = network(tile);
        for (var row = rows.KeepFrom; row < rows.KeepTo; row++)
        {
            result.Row(row - rows.Start)[(columns.KeepFrom - columns.Start)..(columns.KeepTo - columns.Start)].CopyTo(logOdds.Row(row)[columns.KeepFrom..]);
        }
    }

    private static IEnumerable<Stretch> Stretches(int length, int side, int halo)
    {
        var padded = RoundUp(length, ShapeStep);
        for (var keepFrom = 0; keepFrom < length;)
        {
            var start = Math.Max(0, keepFrom - halo);
            var end = Math.Min(padded, start + Math.Max(side, 2 * halo + Stride));
            var keepTo = end == padded ? length : Math.Min(length, end - halo);
            yield return new Stretch(start, end - start, keepFrom, keepTo);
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

    private readonly record struct Stretch(int Start, int Length, int KeepFrom, int KeepTo);
}
