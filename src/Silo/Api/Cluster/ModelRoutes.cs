using IcePipeline.Models;
using IcePipeline.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace IcePipeline.Silo.Api.Cluster;

/// <param name="Added">When it entered the store; null for a shipped model that no campaign has used.</param>
internal sealed record ListedModel(string Digest, IReadOnlyList<string> Names, bool Shipped, DateTimeOffset? Added, string Task, string Summary, ModelCard Card);

internal static class ModelRoutes
{
    public static void Map(RouteGroupBuilder api) => api.MapGet("/models", ListAsync).WithTags("Models").Named("ListModels", "The shipped models and those in the store, each with its card.");

    private static async Task<IReadOnlyList<ListedModel>> ListAsync(IStore store, CancellationToken cancellation)
    {
        var registry = new ModelRegistry(store);
        var names = (await registry.Names.ListAsync(cancellation)).ToLookup(name => name.Value, name => name.Key);
        var shipped = ShippedModels.Names.Select(ShippedModels.Find).OfType<Model>().ToList();
        ListedModel Listed(string digest, ModelCard card, DateTimeOffset? added) =>
            new(digest, [.. names[digest]], shipped.Exists(model => model.Digest == digest), added, card.Method.Name, card.Summary, card);
        return
        [
            .. (await registry.ListAsync(cancellation)).Select(model => Listed(model.Digest, model.Card, model.Added))
                .Concat(shipped.Select(model => Listed(model.Digest, model.Card, null)))
                .DistinctBy(model => model.Digest)
                .OrderByDescending(model => (model.Names.Contains("default"), model.Names.Count > 0)),
        ];
    }
}
