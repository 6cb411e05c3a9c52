using System.Text.RegularExpressions;
using IcePipeline.Common;
using IcePipeline.Storage;

namespace IcePipeline.Models;

/// <summary>One move of a name.</summary>
internal sealed record Promotion(string Digest, DateTimeOffset At, DateTimeOffset? UndoneAt = null);

/// <summary>Movable names for a store's models. A name that was never moved, or whose moves are all undone, means the shipped model of that name.</summary>
internal sealed partial class ModelNames(IStore store)
{
    private const string Folder = "model-names/";

    /// <summary>Refuses a name that could not be stored, could be taken for a digest, or must keep its meaning.</summary>
    public static void Check(string name)
    {
        var fault = !Valid().IsMatch(name) ? "a name is up to 64 lower-case letters, digits, '-' and '_', and begins with a letter or digit"
            : ModelRegistry.IsPrefix(name) ? "it would be taken for the start of a digest"
            : name == "classical" ? "that name always means the baseline"
            : null;
        if (fault is not null)
        {
            throw new UnusableInputException($"'{name}' cannot name a model: {fault}.");
        }
    }

    /// <summary>The digest that a name stands for now, or null. No weights are read.</summary>
    public async Task<string?> DigestOfAsync(string name, CancellationToken cancellation = default) =>
        Current(await HistoryAsync(name, cancellation))?.Digest ?? ShippedModels.Find(name)?.Digest;

    /// <summary>The oldest first.</summary>
    public async Task<IReadOnlyList<Promotion>> HistoryAsync(string name, CancellationToken cancellation = default) =>
        (Valid().IsMatch(name) ? await store.GetAsync<Promotion[]>(Folder + name, cancellation) : null) ?? [];

    /// <summary>Every name in use, with its digest.</summary>
    public async Task<SortedDictionary<string, string>> ListAsync(CancellationToken cancellation = default)
    {
        var digests = new SortedDictionary<string, string>(StringComparer.Ordinal);
        var keys = await store.ListAsync(Folder, cancellation).ToListAsync(cancellation);
        foreach (var name in keys.Select(key => key[Folder.Length..]).Union(ShippedModels.Names))
        {
            if (await DigestOfAsync(name, cancellation) is { } digest)
            {
                digests[name] = digest;
            }
        }

        return digests;
    }

    /// <summary>Moves a name to a model that is in the store. Moving it to where it is changes nothing.</summary>
    public Task PromoteAsync(string name, string digest, CancellationToken cancellation = default)
    {
        Check(name);
        return store.UpdateAsync<Promotion[]>(
            Folder + name,
            history => Current(history ?? [])?.Digest == digest ? history! : [.. history ?? [], new Promotion(digest, DateTimeOffset.UtcNow)],
            cancellation);
    }

    /// <summary>Takes back the latest promotion that still stands. It stays in the history.</summary>
    public Task UndoAsync(string name, CancellationToken cancellation = default)
    {
        Check(name);
        return store.UpdateAsync<Promotion[]>(
            Folder + name,
            history => Current(history ?? []) is { } latest
                ? [.. history!.Select(move => ReferenceEquals(move, latest) ? move with { UndoneAt = DateTimeOffset.UtcNow } : move)]
                : throw new UnusableInputException($"'{name}' has no promotion to undo."),
            cancellation);
    }

    private static Promotion? Current(IReadOnlyList<Promotion> history) => history.LastOrDefault(move => move.UndoneAt is null);

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9_-]{0,63}\z")]
    private static partial Regex Valid();
}
