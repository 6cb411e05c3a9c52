using System.Reflection;

namespace IcePipeline.Pipeline.Detect.Segmenters;

internal enum SegmenterHead
{
    /// <summary>A score for each class, as in the papers.</summary>
    Classes,

    /// <summary>One score, that the next class begins in this pixel. A pixel's class is the count of beginnings above it.</summary>
    Counting,
}

/// <summary>A network that gives each pixel a class.</summary>
/// <param name="Width">The share of the paper's channels that each layer has.</param>
/// <param name="DenoiserWidth">That of a DRUNet that cleans the picture first; 0 for none.</param>
internal sealed record SegmenterSpec(Architecture Architecture, int Classes, double Width = 1, SegmenterHead Head = SegmenterHead.Classes, double DenoiserWidth = 0) : INetworkSpec
{
    /// <summary>The names of the layers that give the scores end in this.</summary>
    public const string Classifier = "classifier";

    private static readonly Dictionary<Architecture, ISegmenter> Designs = typeof(Architecture).GetFields()
        .Where(member => member.IsDefined(typeof(SegmenterAttribute)))
        .ToDictionary(member => (Architecture)member.GetValue(null)!, member => (ISegmenter)Activator.CreateInstance(member.GetCustomAttribute<SegmenterAttribute>()!.Design)!);

    public static IReadOnlyList<Architecture> Architectures { get; } = [.. Designs.Keys];

    public int Outputs() => Head == SegmenterHead.Counting ? 1 : Classes;

    public int Channels(int atFullWidth) => Math.Max(1, (int)Math.Round(atFullWidth * Width));

    /// <summary>Decoders are narrow already, and much narrower could not carry the classes.</summary>
    public int DecoderChannels(int atFullWidth) => Math.Max(Math.Min(atFullWidth, 16), Channels(atFullWidth));

    public T[] Scores<T>(ILayers<T> layers, T picture, bool training) => Designs[Architecture].Scores(layers, this, picture, training);

    public IEnumerable<(string Name, long[] Shape)> Weights()
    {
        var list = new WeightList();
        if (DenoiserWidth > 0)
        {
            DrUnet.Denoise(list, DenoiserWidth, picture: 1, noiseLevel: 1);
        }

        Scores(list, picture: 1, training: true);
        return list.Weights;
    }

    public IEnumerable<string> Faults()
    {
        (bool Holds, string Fault)[] rules =
        [
            (Width is > 0 and <= 2, $"the width is {Width}; it must be above 0 and at most 2"),
            (DenoiserWidth is >= 0 and <= 2, $"the denoiser's width is {DenoiserWidth}; it must be from 0 to 2"),
            (Classes is >= 2 and <= 250, $"the network has {Classes} classes; it can have 2 to 250"),
            (Designs.ContainsKey(Architecture) && Enum.IsDefined(Head), "the architecture or head is unknown"),
        ];
        return rules.Where(rule => !rule.Holds).Select(rule => rule.Fault);
    }

    public string Name() => Designs[Architecture].Name;

    public string Trunk() =>
        $"width {Width}, {(Head == SegmenterHead.Counting ? "counting head" : $"{Classes} classes")}{(DenoiserWidth > 0 ? $", after a DRUNet of width {DenoiserWidth}" : "")}";

    public override string ToString() => $"{Name()} at {Trunk()}";
}
