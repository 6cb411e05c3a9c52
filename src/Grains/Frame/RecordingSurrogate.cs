using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Grains.Frame;

/// <summary>Carries a <see cref="Recording"/> between silos, so that the science's types need know nothing of Orleans.</summary>
[GenerateSerializer, Alias("recording")]
internal record struct RecordingSurrogate(string Text);

[RegisterConverter]
internal sealed class RecordingConverter : IConverter<Recording, RecordingSurrogate>
{
    public Recording ConvertFromSurrogate(in RecordingSurrogate surrogate) => JsonSerializer.Deserialize<Recording>(surrogate.Text, Json.Compact)!;

    public RecordingSurrogate ConvertToSurrogate(in Recording value) => new(JsonSerializer.Serialize(value, Json.Compact));
}
