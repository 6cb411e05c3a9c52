using System.Text.Json;
using System.Text.Json.Serialization;
using IcePipeline.Pipeline.Detect.Segmenters;

namespace IcePipeline.Pipeline.Detect;

internal enum Architecture
{
    /// <summary>Side outputs with no wavelets: HED, and "Base" in the 2021 paper.</summary>
    MsCnn,

    /// <summary>The input's four-level transform joins the sides; "WT4" in the 2021 paper.</summary>
    WaveNet,

    /// <summary>Each side's transform joins the next side; "SO-WT1" in the 2021 paper.</summary>
    SkipWaveNet,

    [Segmenter(typeof(UNet))] UNet,
    [Segmenter(typeof(PspNet))] PspNet,
    [Segmenter(typeof(DeepLabV3Plus))] DeepLabV3Plus,
    [Segmenter(typeof(SubsurfaceNet))] SubsurfaceNet,
}

/// <summary>Which network a model is: one that finds edges, or one that gives classes.</summary>
[JsonConverter(typeof(NetworkSpecConverter))]
internal interface INetworkSpec
{
    Architecture Architecture { get; }

    /// <summary>The name and shape of every weight, as in a PyTorch state dict.</summary>
    IEnumerable<(string Name, long[] Shape)> Weights();

    IEnumerable<string> Faults();

    string Name();

    /// <summary>What the networks of a study have in common, in words.</summary>
    string Trunk();
}

/// <summary>The architecture tells the two kinds apart, so the JSON needs no other mark.</summary>
internal sealed class NetworkSpecConverter : JsonConverter<INetworkSpec>
{
    public override INetworkSpec? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);
        var edges = json.Deserialize<NetworkSpec>(options)!;
        return NetworkSpec.Architectures.Contains(edges.Architecture) ? edges : json.Deserialize<SegmenterSpec>(options);
    }

    public override void Write(Utf8JsonWriter writer, INetworkSpec value, JsonSerializerOptions options) => JsonSerializer.Serialize(writer, value, value.GetType(), options);
}
