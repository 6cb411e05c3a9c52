namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>DeepLabv3+ on ResNet-101, as Cai et al. (2020, sections 2.2 and 2.3) slim it.</summary>
internal sealed class SubsurfaceNet : ISegmenter
{
    public string Name => "ResNet-101 with ASPP";

    public T[] Scores<T>(ILayers<T> layers, SegmenterSpec spec, T picture, bool training) =>
        [DeepLab.Scores(layers, spec, picture, new(ResNet.HundredAndOne, ImageLevel: false, AtrousInputs: 512, Encoded: 64, LowLevel: 16))];
}
