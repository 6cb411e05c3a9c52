using System.CommandLine;
using IcePipeline.Client.Campaigns;
using IcePipeline.Client.Cluster;
using IcePipeline.Client.Commands;
using IcePipeline.Common;
using IcePipeline.Models;

namespace IcePipeline.Client.Models;

internal static class ModelsCommand
{
    public static Verb Create(StartSilo startSilo) => new("models", "List, inspect, exchange, name and compare the models of a store.", "icepipe models list")
    {
        List(), Show(), ImportCommand.Create(), ExportCommand.Create(), Promote(), CompareCommand.Create(startSilo),
    };

    public static Argument<string> ModelArgument(string name = "MODEL") => new(name) { Description = "A model's name, digest (or its start) or file." };

    public static async Task<ModelRegistry> RegistryAsync(Invocation call) => new(await ClusterFlags.StoreAsync(call));

    private static Verb List() => new Verb("list", "List the shipped models and those in the store.", "icepipe models list") { LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls }.Does(async call =>
    {
        var registry = await RegistryAsync(call);
        var (stored, names) = (await registry.ListAsync(call.Cancellation), (await registry.Names.ListAsync(call.Cancellation)).ToLookup(name => name.Value, name => name.Key));
        var shipped = ShippedModels.Names.Select(ShippedModels.Find).OfType<Model>().ToList();
        var models = stored.Select(model => (model.Digest, model.Card, Added: (DateTimeOffset?)model.Added))
            .Concat(shipped.Select(model => (model.Digest, model.Card, Added: default(DateTimeOffset?))))
            .DistinctBy(model => model.Digest)
            .Select(model => new { model.Digest, Names = names[model.Digest], Shipped = shipped.Exists(other => other.Digest == model.Digest), model.Added, model.Card.Summary, model.Card })
            .ToList();
        return call.Answer(new { Models = models }, TextTable.Lines([
            ["digest", "names", "added", "model"],
            .. models.Select(model => new[] { ModelRegistry.Short(model.Digest), string.Join(", ", model.Names), model.Shipped ? "shipped" : $"{model.Added:yyyy-MM-dd HH:mm}Z", model.Summary })]));
    });

    private static Verb Show()
    {
        var reference = ModelArgument();
        return new Verb("show", "Show a model's card, and a name's history.", "icepipe models show default") { reference, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls }.Does(async call =>
        {
            var registry = await RegistryAsync(call);
            var view = await ModelView.OfAsync(await registry.ResolveAsync(call.Get(reference), call.Cancellation), registry, call.Cancellation);
            var history = await registry.Names.HistoryAsync(call.Get(reference), call.Cancellation);
            return call.Answer(
                new { view.Digest, view.Names, view.Summary, view.Parameters, view.Card, History = history },
                TextTable.Lines([
                    .. view.Facts().Where(fact => fact.Value.Length > 0).Select(fact => new[] { fact.Label, fact.Value }),
                    .. history.Select(move => new[] { "promoted", $"{move.At:yyyy-MM-dd HH:mm}Z to {ModelRegistry.Short(move.Digest)}{(move.UndoneAt is null ? "" : " (undone)")}" })]));
        });
    }

    private static Verb Promote()
    {
        var reference = ModelArgument();
        reference.Arity = ArgumentArity.ZeroOrOne;
        var name = Options.WithDefault("--name", "default", "The name to move. Runs with no --model use 'default'.");
        var undo = new Option<bool>("--undo") { Description = "Take back the name's latest promotion." };
        return new Verb("promote", "Move a name to a model, or back.", "icepipe models promote 3fa9c1\nicepipe models promote --undo") { reference, name, undo, LocalCampaigns.StoreOption, ClusterFlags.Cluster, ClusterFlags.Tls }.Does(async call =>
        {
            if (call.Get(undo) != (call.Get(reference) is null))
            {
                throw new UnusableInputException("Give either a MODEL to promote, or --undo. --name says which name moves.");
            }

            var (registry, moved) = (await RegistryAsync(call), call.Get(name));
            ModelNames.Check(moved);
            var before = await registry.Names.DigestOfAsync(moved, call.Cancellation);
            if (call.Get(undo))
            {
                await registry.Names.UndoAsync(moved, call.Cancellation);
            }
            else
            {
                var model = await registry.ResolveAsync(call.Get(reference), call.Cancellation);
                await registry.AddAsync(model, call.Cancellation);
                await registry.Names.PromoteAsync(moved, model.Digest, call.Cancellation);
            }

            var now = await registry.Names.DigestOfAsync(moved, call.Cancellation);
            static string Shown(string? digest) => digest is null ? "no model" : ModelRegistry.Short(digest);
            return call.Answer(
                new { Name = moved, Digest = now, PreviousDigest = before },
                [now == before ? $"'{moved}' means {Shown(now)}, as it did." : $"'{moved}' now means {Shown(now)}; it meant {Shown(before)}."]);
        });
    }
}
