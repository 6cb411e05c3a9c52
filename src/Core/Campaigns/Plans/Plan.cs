using System.Text.Json;
using System.Text.Json.Serialization;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Contracts;
using IcePipeline.Methods;
using IcePipeline.Pipeline.Date.Checks;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Grid;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Campaigns.Plans;

/// <summary>Every setting that affects a result, and nothing that does not: no path, name or time.</summary>
internal sealed record Plan(string ModelDigest, PreparationSettings Preparation, PickSettings Picking, TransectSettings Transects)
{
    public int FormatVersion { get; init; } = 1;

    public FirnSettings Firn { get; init; } = new();

    public GridSettings Grid { get; init; } = new();

    public IReadOnlyList<string> Exports { get; init; } = [];

    public StakeSettings? Stakes { get; init; }

    /// <summary>Null for a model with no network. In stored plans, null with a network means Torch.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Engine? Engine { get; init; }

    /// <summary>Those that the request asks for, the best first.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Products { get; init; }

    /// <summary>Its region is the digest of the file.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public FrameSelection? Selection { get; init; }

    public int InferenceVersion { get; init; } = Algorithms.InferenceVersion;

    public int PickingVersion { get; init; } = Algorithms.PickingVersion;

    [JsonIgnore]
    public Method Method => MethodList.Of(Preparation);

    /// <summary>The same settings, all of them, for this program to carry out.</summary>
    public Plan WithCurrentAlgorithms() =>
        this with { InferenceVersion = Algorithms.InferenceVersion, PickingVersion = Algorithms.PickingVersion, Firn = Firn with { Version = new FirnSettings().Version } };

    public string InferenceDigest(string frameDigest) =>
        Digests.OfValues([frameDigest, ModelDigest, Preparation, InferenceVersion, ResultCoding.Version, .. Engine is Contracts.Engine.Simd ? [Engine] : Array.Empty<object>()]);

    public string PickingDigest(string frameDigest) => Digests.OfValues(InferenceDigest(frameDigest), Picking, PickingVersion);

    public JsonElement ToJson() => JsonSerializer.SerializeToElement(this, Json.Compact);
}
