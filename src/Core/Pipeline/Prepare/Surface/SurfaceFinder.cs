using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Prepare.Surface;

/// <summary>Finds the snow surface: the first true echo, which is neither a leak of the radar nor a crust under soft snow.</summary>
internal static class SurfaceFinder
{
    // Behind a leak the surface is interpolated for at most this many columns, as a layer is across a gap.
    private const int LongestBridge = 24;
    private const float BridgedConfidence = 0.25f;

    /// <param name="mapping">The model's scale, not flattened.</param>
    /// <returns>
    /// The samples with their leaks masked; a bin for every trace, with a confidence of 0 where no echo was seen, or null if the
    /// frame has no surface; and why it may be the wrong echo.
    /// </returns>
    public static (CleanSamples Samples, TracedLayer? Surface, string? Doubt) Find(Echogram echogram, CleanSamples samples, PictureMapping mapping)
    {
        var (search, leakDoubt) = Leaks.Mask(new SurfaceSearch(echogram, samples, mapping), isSounder: false);
        if (search.Echo is not { } echo)
        {
            return (search.Samples, null, null);
        }

        var (surface, crustDoubt) = WeakSurface.Above(echo, search);
        leakDoubt ??= surface.Hidden.Count(hidden => hidden) > 0.3 * surface.Hidden.Length ? "a leak of the radar covers much of it" : null;
        return (search.Samples, ToTraces(surface, mapping), leakDoubt ?? crustDoubt ?? JumpDoubt(surface, search));
    }

    /// <summary>A long stretch that the echo reaches by a jump is another echo, unless the file's surface or the shift of the traces jumps too.</summary>
    private static string? JumpDoubt(Echo surface, SurfaceSearch search)
    {
        var (times, filed) = (search.InTrueTime(surface.Rows), search.FiledRows);
        var seen = WeakSurface.Stretches(times).FindAll(stretch =>
            stretch.End - stretch.First >= Math.Max(8, times.Length / 20) && surface.Sigmas[stretch.First..stretch.End].Average() > 4);
        var unexplained = seen.Zip(seen.Skip(1), (before, after) => (Left: before.End - 1, Right: after.First)).Any(jump =>
            jump.Right - jump.Left <= 2
            && Math.Abs(times[jump.Right] - times[jump.Left]) > EchoTracer.HintRows
            && !(Math.Abs(surface.Rows[jump.Right] - filed[jump.Right] - surface.Rows[jump.Left] + filed[jump.Left]) < EchoTracer.FlankRows));
        return unexplained ? "it jumps from one echo to another within the frame" : null;
    }

    private static TracedLayer ToTraces(Echo surface, PictureMapping mapping)
    {
        var (rows, sigmas) = (surface.Rows, surface.Sigmas);
        var (bins, confidence, bridged) = (new float[mapping.Traces], new float[mapping.Traces], new bool[mapping.Traces]);
        var nearby = new float[sigmas.Length];
        Smoothing.Convolve(sigmas, Smoothing.Gaussian(3), nearby);
        for (var trace = 0; trace < bins.Length; trace++)
        {
            var column = Math.Clamp(mapping.ColumnAt(trace), 0, rows.Length - 1);
            var (left, right, nearest) = ((int)column, (int)Math.Ceiling(column), (int)Math.Round(column));
            var row = Math.Abs(rows[right] - rows[left]) > 4 * EchoTracer.FlankRows ? rows[nearest] : float.Lerp(rows[left], rows[right], (float)(column - left));
            bins[trace] = (float)mapping.BinAt(trace, Math.Clamp(row, 0, mapping.Rows - 1));
            if (surface.Hidden[nearest])
            {
                var (before, after) = (Array.LastIndexOf(surface.Hidden, false, nearest), Array.IndexOf(surface.Hidden, false, nearest));
                bridged[trace] = before >= 0 && after >= 0 && after - before - 1 <= LongestBridge;
                confidence[trace] = bridged[trace] ? BridgedConfidence : 0;
            }
            else
            {
                // Where the echo is lost for a stretch, the path runs through noise at about two sigmas.
                confidence[trace] = Math.Max(nearby[nearest], sigmas[nearest] / 2) < 2 ? 0 : Math.Max(0.05f, 1 - MathF.Exp(-sigmas[nearest] / 2));
            }
        }

        return new TracedLayer(0, bins, confidence, bridged);
    }
}
