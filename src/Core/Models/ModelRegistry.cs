using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Storage;

namespace IcePipeline.Models;

/// <summary>What is known of a stored model without reading its weights.</summary>
internal sealed record StoredModel(string Digest, ModelCard Card, long Bytes, DateTimeOffset Added);

/// <summary>The models of a store. Each is named by its digest, and is never changed or removed.</summary>
internal sealed class ModelRegistry(IStore store)
{
    public const int ShortestPrefix = 6;

    private const string Cards = "model-cards/";
    private const long MaxFileBytes = 1L << 30;

    public ModelNames Names { get; } = new(store);

    public static string Key(string digest) => $"models/{digest}";

    public static string Short(string digest) => digest[..12];

    public static bool IsPrefix(string text) => text.Length is >= ShortestPrefix and <= 64 && text.All(char.IsAsciiHexDigit);

    /// <summary>Reads a file of weights that a user named.</summary>
    public static byte[] ReadFile(string path) => new FileInfo(Locations.Resolve(path)) is { Exists: true, Length: 0 or > MaxFileBytes }
        ? throw new UnusableInputException($"{path}: a model's file is neither empty nor over 1 GB.")
        : InputFile.ReadAllBytes(path);

    public async Task AddAsync(Model model, CancellationToken cancellation = default)
    {
        await store.CreateAsync(Key(model.Digest), model.Bytes, cancellation);
        await store.AddAsync(Cards + model.Digest, new StoredModel(model.Digest, model.Card, model.Bytes.Length, DateTimeOffset.UtcNow), cancellation);
    }

    /// <summary>The model of a whole digest, or null.</summary>
    public async Task<Model?> FindAsync(string digest, CancellationToken cancellation = default) =>
        await store.ReadAsync(Key(digest), cancellation) is { } entry
            ? Model.FromBytes(entry.Bytes, Short(digest))
            : Shipped().FirstOrDefault(model => model.Digest == digest);

    /// <summary>The one meaning of a model on any command line: a name, else a file, else a digest or the start of one.</summary>
    public async Task<Model> ResolveAsync(string reference, CancellationToken cancellation = default)
    {
        if (await Names.DigestOfAsync(reference, cancellation) is { } named)
        {
            return await FindAsync(named, cancellation)
                ?? throw new UnusableInputException($"The model {Short(named)}, which '{reference}' names, is missing from {store.Location}. Import it again.");
        }

        if (File.Exists(reference) && Locations.MayRead(reference))
        {
            var bytes = ReadFile(reference);
            return PyTorch.StateDictReader.Recognises(bytes)
                ? throw new UnusableInputException($"{reference}: this looks like a PyTorch file. 'icepipe models import' makes a model of it.")
                : Model.FromBytes(bytes, reference);
        }

        var matches = IsPrefix(reference) ? await DigestsFromAsync(reference.ToLowerInvariant(), cancellation) : [];
        if (matches.Count > 1)
        {
            throw new UnusableInputException($"{reference} begins several digests: {string.Join(", ", matches)}. Give more of it.");
        }

        return (matches is [var digest] ? await FindAsync(digest, cancellation) : null) ?? throw new UnusableInputException(
            $"The model '{reference}' is neither a file{(Locations.Confinement is null ? "" : " under the silo's roots")}, nor the name of a model ({InputFile.List((await Names.ListAsync(cancellation)).Keys)}), " +
            $"nor the first {ShortestPrefix} or more characters of a stored model's digest.");
    }

    /// <summary>The newest first.</summary>
    public async Task<IReadOnlyList<StoredModel>> ListAsync(CancellationToken cancellation = default)
    {
        var models = new List<StoredModel>();
        await foreach (var key in store.ListAsync(Cards, cancellation))
        {
            if (await store.GetAsync<StoredModel>(key, cancellation) is { } model)
            {
                models.Add(model);
            }
        }

        return [.. models.OrderByDescending(model => model.Added)];
    }

    private static IEnumerable<Model> Shipped() => ShippedModels.Names.Select(ShippedModels.Find).OfType<Model>();

    private async Task<List<string>> DigestsFromAsync(string prefix, CancellationToken cancellation)
    {
        var keys = await store.ListAsync(Key(""), cancellation).ToListAsync(cancellation);
        return [.. keys.Select(key => key[Key("").Length..]).Union(Shipped().Select(model => model.Digest)).Where(digest => digest.StartsWith(prefix, StringComparison.Ordinal))];
    }
}
