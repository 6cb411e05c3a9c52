namespace IcePipeline.Storage.Files;

/// <summary>A file of the input. It is read only if its bytes are needed, or it has changed since its digest was noted.</summary>
internal sealed class SourceFile
{
    private readonly IFileTree tree;
    private readonly FileFacts facts;
    private byte[]? bytes;

    /// <exception cref="UnusableInputException">It is absent, empty or too large.</exception>
    public SourceFile(IFileTree tree, string path)
    {
        (this.tree, Path) = (tree, path);
        facts = Attempt(() => tree.Describe(path))
            ?? throw Unusable(path.Contains('\uFFFD') ? "its name is not valid UTF-8, so it cannot be opened until renamed" : "it is gone, or is a link that leads nowhere");

        // Pipes and devices have no length either, and opening one could wait for ever.
        if (facts.Length == 0 || facts.Length > Array.MaxLength)
        {
            throw Unusable(facts.Length == 0 ? "the file is empty" : "the file is over the limit of 2 GB");
        }
    }

    public string Path { get; }

    public long Length => facts.Length;

    /// <summary>The SHA-256 of the bytes, once they have been recalled or read.</summary>
    public string? Digest { get; private set; }

    private string NoteKey => Digests.Key("seen", Digests.OfValues(tree.Locate(Path)));

    public async Task RecallDigestAsync(IStore store, CancellationToken cancellation)
    {
        if (facts.Stamp is not null && await store.GetAsync<Note>(NoteKey, cancellation) is { } note && note.Stamp == facts.Stamp)
        {
            Digest = note.Digest;
        }
    }

    public Task NoteDigestAsync(IStore store, CancellationToken cancellation) =>
        facts.Stamp is null || Digest is null ? Task.CompletedTask : store.PutAsync(NoteKey, new Note(facts.Stamp, Digest), cancellation);

    /// <summary>Reads the file, and so learns its digest.</summary>
    public void Load()
    {
        bytes = Attempt(() =>
        {
            using var stream = tree.OpenRead(Path);
            var read = GC.AllocateUninitializedArray<byte>((int)Length);
            stream.ReadExactly(read);
            return read;
        });
        var digest = Digests.OfBytes(bytes);
        Digest = Digest is null || Digest == digest ? digest : throw Unusable("it changed while the campaign ran");
    }

    /// <summary>Hands the bytes over and keeps none, so that they can be freed as soon as they are parsed.</summary>
    public byte[] TakeBytes()
    {
        if (bytes is null)
        {
            Load();
        }

        return Interlocked.Exchange(ref bytes, null)!;
    }

    private T Attempt<T>(Func<T> access)
    {
        try
        {
            return access();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw Unusable($"it cannot be read ({fault.Message})");
        }
    }

    private UnusableInputException Unusable(string cause) => new($"{Path}: {cause}.");

    private sealed record Note(string Stamp, string Digest);
}
