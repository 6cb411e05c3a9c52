using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Formats.Weights;
using IcePipeline.Methods;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Models;

/// <summary>A model file: safetensors with a card in its metadata. It never changes, and its digest names it.</summary>
internal sealed class Model
{
    public const string CardKey = "icepipe";

    private Model(byte[] bytes, ModelCard card, Safetensors file) =>
        (Bytes, Digest, Card, CardText, Weights) = (bytes, Digests.OfBytes(bytes), card, file.Metadata[CardKey], file.Weights);

    public byte[] Bytes { get; }

    public string Digest { get; }

    public ModelCard Card { get; }

    /// <summary>The card as the file spells it, on which the digest depends.</summary>
    public string CardText { get; }

    public IReadOnlyDictionary<string, Weight> Weights { get; }

    /// <param name="name">What to call the weights in an error.</param>
    public static Model Create(ModelCard card, IReadOnlyDictionary<string, Weight> weights, string name) =>
        FromBytes(new Safetensors(weights, new Dictionary<string, string> { [CardKey] = JsonSerializer.Serialize(card, Json.Compact) }).ToBytes(), name);

    public static Model FromBytes(byte[] bytes, string name)
    {
        var file = Safetensors.Read(name, bytes);
        var card = ReadCard(file, name);
        var faults = Faults(card, file.Weights).Take(5).ToArray();
        return faults.Length == 0 ? new Model(bytes, card, file) : throw new UnusableInputException($"{name}: not a usable model: {string.Join("; ", faults)}.");
    }

    private static ModelCard ReadCard(Safetensors file, string name)
    {
        if (!file.Metadata.TryGetValue(CardKey, out var text))
        {
            throw new UnusableInputException($"{name}: these weights have no model card. 'icepipe models import' gives them one.");
        }

        try
        {
            using var json = JsonDocument.Parse(text);
            var version = json.RootElement.GetProperty("format_version").GetInt32();
            return version <= ModelCard.CurrentFormat
                ? json.Deserialize<ModelCard>(Json.Compact)!
                : throw new UnusableInputException($"{name}: the model has format {version}, and this program reads up to {ModelCard.CurrentFormat}. Use a newer icepipe.");
        }
        catch (Exception fault) when (fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new UnusableInputException($"{name}: the model's card is damaged.", fault);
        }
    }

    private static IEnumerable<string> Faults(ModelCard card, IReadOnlyDictionary<string, Weight> weights)
    {
        if (card.Threshold is not (> 0 and < 1) || card.Preparation is not { RowSeconds: > 0, ColumnMetres: > 0 })
        {
            return ["its threshold or scale is out of range"];
        }

        if (MethodList.All.FirstOrDefault(method => method.Tracing.Preparation.Task == card.Preparation.Task) is not { } method || (card.Preparation.Filter is { } filter && !method.Tracing.Filters.Contains(filter)))
        {
            return [$"this icepipe has no task '{card.Preparation.Task}'{(card.Preparation.Filter is null ? "" : $" with the filter '{card.Preparation.Filter}'")}"];
        }

        if (!method.Training.Architectures.Contains(card.Network?.Architecture ?? Architecture.MsCnn))
        {
            return [$"its network cannot do the task '{method.Name}'"];
        }

        return card.Network is not { } network ? []
            : network.Faults().Any() ? network.Faults()
            : network.Weights().Select(wanted =>
                !weights.TryGetValue(wanted.Name, out var weight) ? $"{wanted.Name} is missing"
                : !weight.Shape.SequenceEqual(wanted.Shape) ? $"{wanted.Name} is {string.Join('x', weight.Shape)}, not {string.Join('x', wanted.Shape)}"
                : !Array.TrueForAll(weight.Values, float.IsFinite) ? $"{wanted.Name} holds NaN or infinity"
                : null).OfType<string>();
    }
}
