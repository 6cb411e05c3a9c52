using IcePipeline.Models;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Models;

/// <param name="Added">When it entered the store; null for a shipped model that no campaign has used.</param>
/// <param name="UsualName">The name under which its task's model is shipped.</param>
/// <param name="Limits">What its card gives no ground to expect of it.</param>
internal sealed record ListedModel(
    string Digest, IReadOnlyList<string> Names, bool Shipped, DateTimeOffset? Added, string Task, string Summary, ModelCard Card, string UsualName, IReadOnlyList<string> Limits)
{
    /// <summary>Those of its names that it was not shipped under.</summary>
    public IEnumerable<string> PromotedNames => Names.Where(name => ShippedModels.Find(name)?.Digest != Digest);
}

/// <param name="Model">A model's digest or name.</param>
internal sealed record PromotionOrder(string Model);

/// <param name="Digest">What the name now means; null for no model.</param>
internal sealed record NamedModel(string Name, string? Digest);

internal static class ModelRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var models = api.MapGroup("/models").WithTags("Models");
        models.MapGet("", ListAsync).Named("ListModels", "The shipped models and those in the store, each with its card.");
        models.MapPost("/names/{name}", PromoteAsync).Named("PromoteModel", "Move a name to a model. Schedules that follow the name reprocess at their next tick.");
        models.MapDelete("/names/{name}", UndoAsync).Named("UndoPromotion", "Take back the name's latest promotion.");
    }

    private static async Task<NamedModel> PromoteAsync(string name, PromotionOrder order, IStore store, CancellationToken cancellation)
    {
        ModelNames.Check(name);
        var registry = new ModelRegistry(store);
        var model = await registry.ResolveAsync(order.Model, cancellation);
        await registry.AddAsync(model, cancellation);
        await registry.Names.PromoteAsync(name, model.Digest, cancellation);
        return new NamedModel(name, model.Digest);
    }

    private static async Task<NamedModel> UndoAsync(string name, IStore store, CancellationToken cancellation)
    {
        var names = new ModelNames(store);
        await names.UndoAsync(name, cancellation);
        return new NamedModel(name, await names.DigestOfAsync(name, cancellation));
    }

    private static async Task<IReadOnlyList<ListedModel>> ListAsync(IStore store, CancellationToken cancellation)
    {
        var registry = new ModelRegistry(store);
        var names = (await registry.Names.ListAsync(cancellation)).ToLookup(name => name.Value, name => name.Key);
        var shipped = ShippedModels.Names.Select(ShippedModels.Find).OfType<Model>().ToList();
        ListedModel Listed(string digest, ModelCard card, DateTimeOffset? added) =>
            new(digest, [.. names[digest]], shipped.Exists(model => model.Digest == digest), added, card.Method.Name, card.Summary, card, card.Method.ShippedModel, [.. ModelLimits.Of(card)]);
        return
        [
            .. (await registry.ListAsync(cancellation)).Select(model => Listed(model.Digest, model.Card, model.Added))
                .Concat(shipped.Select(model => Listed(model.Digest, model.Card, null)))
                .DistinctBy(model => model.Digest)
                .OrderByDescending(model => (model.Names.Contains("default"), model.Names.Count > 0)),
        ];
    }
}
