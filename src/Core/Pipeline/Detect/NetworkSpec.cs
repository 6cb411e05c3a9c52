namespace IcePipeline.Pipeline.Detect;

internal enum Backbone
{
    Vgg13,
    Vgg16,

    /// <summary>VGG-16's layers, widening more slowly, for a third of its operations.</summary>
    Slim,
}

internal enum Wavelet
{
    Haar,
    Db2,
    Dmey,
}

/// <summary>An edge network.</summary>
/// <param name="Width">The share of VGG's channels that each layer has; 1 is the papers' size.</param>
/// <param name="Sides">How many stages have a side output. The 2024 paper's MS-CNN has four.</param>
internal sealed record NetworkSpec(
    Architecture Architecture = Architecture.SkipWaveNet,
    Wavelet Wavelet = Wavelet.Db2,
    Backbone Backbone = Backbone.Vgg16,
    double Width = 0.25,
    int Sides = 5) : INetworkSpec
{
    // At a quarter of the width, each of the slim trunk's layers fills whole vectors of 16 floats.
    private static readonly int[] VggChannels = [64, 128, 256, 512, 512], SlimChannels = [64, 64, 128, 192, 192];

    public static IReadOnlyList<Architecture> Architectures { get; } = [Architecture.MsCnn, Architecture.WaveNet, Architecture.SkipWaveNet];

    public int Channels(int stage) => Math.Max(1, (int)Math.Round((Backbone == Backbone.Slim ? SlimChannels : VggChannels)[stage] * Width));

    public int Convolutions(int stage) => Backbone != Backbone.Vgg13 && stage >= 2 ? 3 : 2;

    public IEnumerable<(string Name, long[] Shape)> Weights()
    {
        static (string, long[])[] Layer(string name, long outputs, long inputs, long size) => [($"{name}.weight", [outputs, inputs, size, size]), ($"{name}.bias", [outputs])];

        return Enumerable.Range(0, Sides).SelectMany(stage => Enumerable.Range(0, Convolutions(stage))
                .SelectMany(index => Layer($"stages.{stage}.{index}", Channels(stage), index > 0 ? Channels(stage) : stage > 0 ? Channels(stage - 1) : 1, 3))
                .Concat(Layer($"sides.{stage}", 1, Channels(stage), 1))
                .Concat(stage > 0 && Architecture != Architecture.MsCnn ? Layer($"joins.{stage - 1}", 1, 4, 1) : []))
            .Concat(Layer("fuse", 1, Sides, 1));
    }

    public IEnumerable<string> Faults()
    {
        if (Width is not (> 0 and <= 2))
        {
            yield return $"the width is {Width}; it must be above 0 and at most 2";
        }

        if (Sides is < 1 or > 5)
        {
            yield return $"the network has {Sides} sides; it can have 1 to 5";
        }

        if (!Architectures.Contains(Architecture) || !Enum.IsDefined(Wavelet) || !Enum.IsDefined(Backbone))
        {
            yield return "the architecture, wavelet or backbone is unknown";
        }
    }

    public string Name() => Architecture switch
    {
        Architecture.MsCnn => "MS-CNN",
        Architecture.WaveNet => $"WaveNet {Wavelet.ToString().ToLowerInvariant()}",
        _ => $"Skip-WaveNet {Wavelet.ToString().ToLowerInvariant()}",
    };

    public string Trunk() => $"{Backbone switch { Backbone.Vgg13 => "VGG-13", Backbone.Vgg16 => "VGG-16", _ => "slim VGG-16" }} at width {Width}";

    public override string ToString() => $"{Name()} on {Trunk()}";
}
