namespace IcePipeline.Pipeline.Detect.Segmenters;

/// <summary>DeepLabv3+ (Chen et al., 2018): atrous spatial pyramid pooling on a ResNet, and a decoder that joins it with the first stage.</summary>
internal static class DeepLab
{
    private const int BranchChannels = 256;

    private static readonly int[] Rates = [6, 12, 18];

    public static T Scores<T>(ILayers<T> layers, SegmenterSpec spec, T picture, Form form)
    {
        var stages = ResNet.Stages(layers, spec, picture, form.Blocks, outputStride: 16);
        var (deepest, branch, decoded) = (stages[3], spec.Channels(BranchChannels), spec.DecoderChannels(form.Encoded));
        var atrousInput = form.AtrousInputs is { } reduced ? layers.Block("aspp.reduce", deepest, spec.Channels(reduced), 1) : deepest;
        List<T> branches = [layers.Block("aspp.point", deepest, branch, 1), .. Rates.Select(rate => layers.Block($"aspp.rate{rate}", atrousInput, branch, 3, rate))];
        if (form.ImageLevel)
        {
            branches.Add(layers.Resize(layers.Block("aspp.image", layers.Average(deepest, 1), branch, 1), deepest));
        }

        var encoded = layers.Block("aspp.project", layers.Join([.. branches]), decoded, 1);
        var lowLevel = layers.Block("decoder.low", stages[0], spec.DecoderChannels(form.LowLevel), 1);
        var refined = layers.Block("decoder.1", layers.Block("decoder.0", layers.Join(layers.Resize(encoded, lowLevel), lowLevel), decoded, 3), decoded, 3);
        return layers.Resize(layers.Convolve(SegmenterSpec.Classifier, refined, spec.Outputs(), 1, bias: true), picture);
    }

    /// <param name="AtrousInputs">The channels to which the trunk's are first reduced for the atrous branches.</param>
    internal sealed record Form(int[] Blocks, bool ImageLevel, int? AtrousInputs, int Encoded, int LowLevel);
}

internal sealed class DeepLabV3Plus : ISegmenter
{
    public string Name => "DeepLabv3+";

    public T[] Scores<T>(ILayers<T> layers, SegmenterSpec spec, T picture, bool training) =>
        [DeepLab.Scores(layers, spec, picture, new(ResNet.Fifty, ImageLevel: true, AtrousInputs: null, Encoded: 256, LowLevel: 48))];
}
