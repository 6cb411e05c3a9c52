namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>The bottleneck trunks of He et al. (2016), for one input channel, under torchvision's names.</summary>
internal static class ResNet
{
    public const string Prefix = "trunk.";

    public static int[] Fifty { get; } = [3, 4, 6, 3];

    public static int[] HundredAndOne { get; } = [3, 4, 23, 3];

    /// <summary>The output of each of the four stages.</summary>
    /// <param name="outputStride">Beyond this a stage dilates its kernels in place of halving the size.</param>
    public static T[] Stages<T>(ILayers<T> layers, SegmenterSpec spec, T picture, int[] blocks, int outputStride)
    {
        var stem = layers.Rectify(layers.Normalise($"{Prefix}bn1", layers.Convolve($"{Prefix}conv1", picture, spec.Channels(64), 7, stride: 2)));
        var (features, stages) = (layers.MaxPool(stem, 3), new T[blocks.Length]);
        for (var stage = 0; stage < blocks.Length; stage++)
        {
            var dilation = Math.Max(1, (4 << stage) / outputStride);
            for (var block = 0; block < blocks[stage]; block++)
            {
                var stride = block == 0 && stage > 0 && dilation == 1 ? 2 : 1;
                features = Bottleneck(layers, $"{Prefix}layer{stage + 1}.{block}", features, spec.Channels(64 << stage), stride, dilation, projects: block == 0);
            }

            stages[stage] = features;
        }

        return stages;
    }

    private static T Bottleneck<T>(ILayers<T> layers, string name, T input, int channels, int stride, int dilation, bool projects)
    {
        var narrowed = layers.Rectify(layers.Normalise($"{name}.bn1", layers.Convolve($"{name}.conv1", input, channels, 1)));
        var mixed = layers.Rectify(layers.Normalise($"{name}.bn2", layers.Convolve($"{name}.conv2", narrowed, channels, 3, stride, dilation)));
        var widened = layers.Normalise($"{name}.bn3", layers.Convolve($"{name}.conv3", mixed, 4 * channels, 1));
        var shortcut = projects ? layers.Normalise($"{name}.downsample.1", layers.Convolve($"{name}.downsample.0", input, 4 * channels, 1, stride)) : input;
        return layers.Rectify(layers.Add(widened, shortcut));
    }
}
