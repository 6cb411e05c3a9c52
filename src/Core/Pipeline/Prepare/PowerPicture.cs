using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Prepare;

/// <summary>The echo's power in each pixel of a prepared picture, as it was before the contrast was evened out. Dating tells summers from crusts by it.</summary>
/// <param name="Levels">Row by row, in steps above the lowest; 0 is no data.</param>
/// <param name="Measured">False for a picture, whose grey levels are only taken to span a usual range of power.</param>
internal sealed record PowerPicture(byte[] Levels, float LowestDb, float StepDb, bool Measured)
{
    // From the noise to the surface, in a usual plot.
    private const float PictureRangeDb = 35;
    private const float WidestRangeDb = 100;
    private const int SampledPixels = 20_000;

    public static PowerPicture Of(Raster picture, SampleScale scale)
    {
        var highest = float.MinValue;
        foreach (var value in picture.Values)
        {
            highest = value > highest ? value : highest;
        }

        var lowest = Quantiles.Of(Quantiles.Sample(picture.Values, SampledPixels), 0.001);
        var measured = scale == SampleScale.Decibels;
        var range = Math.Clamp(float.IsFinite(highest - lowest) ? highest - lowest : 1, 1e-3f, measured ? WidestRangeDb : float.MaxValue);
        var (bottom, levelsPerUnit, levels) = (highest - range, 254 / range, new byte[picture.Values.Length]);
        for (var at = 0; at < levels.Length; at++)
        {
            var value = picture.Values[at];
            levels[at] = float.IsNaN(value) ? (byte)0 : (byte)(1.5f + Math.Max(0, value - bottom) * levelsPerUnit);
        }

        return measured ? new PowerPicture(levels, bottom, range / 254, true) : new PowerPicture(levels, 0, PictureRangeDb / 254, false);
    }

    /// <summary>NaN for no data.</summary>
    public float Decibels(int level) => level == 0 ? float.NaN : LowestDb + (level - 1) * StepDb;

    /// <summary>The power at a pick, in the file's own decibels; NaN if it has none.</summary>
    public float MeasuredAt(PictureMapping mapping, int trace, double bin)
    {
        var row = (int)Math.Round(mapping.RowAt(trace, bin));
        return Measured && row >= 0 && row < mapping.Rows ? Decibels(Levels[row * mapping.Columns + mapping.NearestColumn(trace)]) : float.NaN;
    }
}
