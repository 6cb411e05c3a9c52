namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>Zhao et al. (2017) on ResNet-50: pyramid pooling, and a second loss on the third stage.</summary>
internal sealed class PspNet : ISegmenter
{
    private static readonly int[] Pyramid = [1, 2, 3, 6];

    public string Name => "PSPNet";

    public T[] Scores<T>(ILayers<T> layers, SegmenterSpec spec, T picture, bool training)
    {
        T Head(string name, T features, int channels) => layers.Resize(
            layers.Convolve($"{name}.{SegmenterSpec.Classifier}", layers.Block(name, features, spec.DecoderChannels(channels), 3), spec.Outputs(), 1, bias: true), picture);

        var stages = ResNet.Stages(layers, spec, picture, ResNet.Fifty, outputStride: 8);
        var pooled = Pyramid.Select(cells => layers.Resize(layers.Block($"pyramid.{cells}", layers.Average(stages[3], cells), spec.Channels(512), 1), stages[3]));
        var scores = Head("head", layers.Join([stages[3], .. pooled]), 512);
        return training ? [scores, Head("auxiliary", stages[2], 256)] : [scores];
    }
}
