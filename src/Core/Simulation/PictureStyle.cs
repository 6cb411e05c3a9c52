using IcePipeline.Common;

namespace IcePipeline.Simulation;

/// <summary>How power becomes grey levels.</summary>
/// <param name="BlackDb">The power, over the noise floor, at the empty end of the grey scale.</param>
/// <param name="Softening">A Gaussian's sigma in pixels, for resized or lossy pictures.</param>
internal sealed record PictureStyle(double BlackDb, double WhiteDb, double Gamma, bool DarkLayers, double Softening)
{
    /// <summary>Grey levels for power in dB over the noise floor. Padding takes the empty end of the scale, as in saved pictures.</summary>
    public Raster Render(Raster decibels)
    {
        var grey = new Raster(decibels.Rows, decibels.Columns);
        for (var i = 0; i < grey.Values.Length; i++)
        {
            var level = float.IsNaN(decibels.Values[i]) ? 0 : Math.Clamp((float)((decibels.Values[i] - BlackDb) / (WhiteDb - BlackDb)), 0, 1);
            grey.Values[i] = Gamma == 1 ? level : MathF.Pow(level, (float)Gamma);
        }

        grey = Smoothing.Across(grey, Smoothing.Gaussian(Softening));
        foreach (ref var level in grey.Values.AsSpan())
        {
            level = MathF.Round(255 * (DarkLayers ? 1 - level : level));
        }

        return grey;
    }
}
