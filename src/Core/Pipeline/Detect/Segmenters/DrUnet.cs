namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>The denoiser of Zhang et al. (2021): a UNet of residual blocks with no bias, which is told the noise's level.</summary>
internal static class DrUnet
{
    public const string Prefix = "denoiser.";

    private const int Scales = 3, Blocks = 4;

    public static T Denoise<T>(ILayers<T> layers, double width, T picture, T noiseLevel)
    {
        int Channels(int scale) => Math.Max(1, (int)Math.Round((64 << scale) * width));
        T Residuals(string name, int first, T features, int scale)
        {
            for (var block = first; block < first + Blocks; block++)
            {
                var inner = layers.Rectify(layers.Convolve($"{Prefix}{name}.{block}.res.0", features, Channels(scale), 3));
                features = layers.Add(features, layers.Convolve($"{Prefix}{name}.{block}.res.2", inner, Channels(scale), 3));
            }

            return features;
        }

        List<T> skips = [layers.Convolve($"{Prefix}m_head", layers.Join(picture, noiseLevel), Channels(0), 3)];
        for (var scale = 1; scale <= Scales; scale++)
        {
            skips.Add(layers.Convolve($"{Prefix}m_down{scale}.{Blocks}", Residuals($"m_down{scale}", 0, skips[^1], scale - 1), Channels(scale), 2, stride: 2));
        }

        var cleaned = Residuals("m_body", 0, skips[Scales], Scales);
        for (var scale = Scales; scale >= 1; scale--)
        {
            cleaned = Residuals($"m_up{scale}", 1, layers.Expand($"{Prefix}m_up{scale}.0", layers.Add(cleaned, skips[scale]), Channels(scale - 1), bias: false), scale - 1);
        }

        return layers.Convolve($"{Prefix}m_tail", layers.Add(cleaned, skips[0]), 1, 3);
    }
}
