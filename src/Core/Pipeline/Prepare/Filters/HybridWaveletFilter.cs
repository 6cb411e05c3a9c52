using IcePipeline.Common;

namespace IcePipeline.Pipeline.Prepare.Filters;

/// <summary>The five denoising steps of Kamangir et al. (2018), section 2. The paper names no sizes, wavelet or threshold.</summary>
internal static class HybridWaveletFilter
{
    private const int Levels = 3;

    // Keeps the transform from wrapping the top of the picture into the bottom.
    private const int Margin = 24;

    /// <param name="threshold">How far every detail is shrunk towards zero.</param>
    public static Raster Apply(Raster picture, float threshold)
    {
        // A bed may be one row thick, which a median down the trace would erase.
        var smooth = Separable.SavitzkyGolay(SpeckleFilters.Median(picture, radiusDown: 0, radiusAcross: 1), radius: 2);
        var bands = UndecimatedWavelets.Of(Borders.Extend(smooth, Margin, Margin), Levels);
        WaveletDetails[] cleaned = [.. bands.Details.Select(level => level.Each(band => SpeckleFilters.Directional(Shrink(band, threshold))))];
        return Borders.Trim((bands with { Details = cleaned }).Inverse(), Margin, Margin);
    }

    private static Raster Shrink(Raster band, float threshold) =>
        new(band.Rows, band.Columns, Array.ConvertAll(band.Values, value => value - Math.Clamp(value, -threshold, threshold)));
}
