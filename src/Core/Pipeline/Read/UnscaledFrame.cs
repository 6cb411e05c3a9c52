using System.Numerics.Tensors;
using IcePipeline.Common;

namespace IcePipeline.Pipeline.Read;

/// <summary>A matrix that does not say what its numbers measure: a training set's frame, or a floating-point TIFF.</summary>
internal static class UnscaledFrame
{
    /// <param name="samples">One row a trace; it is changed in place.</param>
    public static Echogram Read(Raster samples, string format)
    {
        Power.KeepFinite(samples.Values);
        var (sample, values) = (Power.SortedSample(samples), samples.Values);
        var (low, high) = Power.Range(values);
        var frame = new Echogram { Samples = samples, Scale = SampleScale.Brightness, Format = format };

        // No picture that one could look at has a peak 25 dB above its median, which 8 bits cannot even hold.
        if (low >= 0 && sample.Length > 0 && high > 300 * sample[sample.Length / 2])
        {
            Power.ToDecibels(values);
            return frame with { Scale = SampleScale.Decibels, Warnings = ["The values span orders of magnitude, and are taken as linear power."] };
        }

        var (black, white) = low >= 0 && high is > 0.1f and <= 1 ? (0, 1) : low >= 0 && high is > 25 and <= 255 ? (0, 255) : (low, high);
        TensorPrimitives.Subtract(values, black, values);
        TensorPrimitives.Multiply(values, white > black ? (float)(255 / ((double)white - black)) : 1, values);
        Power.KeepFinite(values);
        return frame;
    }
}
