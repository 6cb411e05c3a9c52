using IcePipeline.Models;
using IcePipeline.Pipeline.Detect;

namespace IcePipeline.Client.Models;

/// <summary>A model as commands show it.</summary>
internal sealed record ModelView(string Digest, IReadOnlyList<string> Names, string Summary, long Parameters, ModelCard Card)
{
    public string Task => Card.Method.Name;

    public static async Task<ModelView> OfAsync(Model model, ModelRegistry registry, CancellationToken cancellation) => new(
        model.Digest,
        [.. (await registry.Names.ListAsync(cancellation)).Where(name => name.Value == model.Digest).Select(name => name.Key)],
        model.Card.Summary,
        model.Card.Network?.Weights().Sum(weight => (long)model.Weights[weight.Name].Values.Length) ?? 0,
        model.Card);

    /// <summary>The same labels for every model, with an empty value where one does not apply.</summary>
    public (string Label, string Value)[] Facts()
    {
        var (training, recipe) = (Card.Training, Card.Training?.Recipe);
        return
        [
            ("digest", Digest),
            ("names", string.Join(", ", Names)),
            ("model", Summary),
            ("task", Card.Method.Name + (Card.Preparation.Filter is { } filter ? $", filter {filter}" : "")),
            ("size", Card.Network is null ? "" : $"{Parameters:N0} parameters{(Card.Network is NetworkSpec edges ? $", {edges.Sides} sides" : "")}"),
            ("scale", $"{Card.Preparation.RowSeconds * 1e9:0.###} ns by {Card.Preparation.ColumnMetres} m a pixel"),
            ("threshold", $"{Card.Threshold}"),
            ("trained on", training?.Data ?? (Card.Network is null ? "" : "unknown: it was imported")),
            ("started from", training?.StartedFrom is { } start ? start[..Math.Min(12, start.Length)] : ""),
            ("steps", recipe is null ? "" : $"{recipe.Epochs} x {recipe.StepsPerEpoch:N0}, each {recipe.Batch} crops of {recipe.CropRows} x {recipe.CropColumns}, seed {recipe.Seed}"),
            ("optimiser", recipe is null ? "" : recipe.DescribeOptimiser()),
            ("validation", training?.Validation?.Describe(training.SimulatedOnly || training.SimulatedValidation) ?? ""),
        ];
    }
}
