using System.Security.Cryptography;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Pipeline.Read;

/// <summary>A frame, label or prediction file. It is read only if its bytes are needed, or it has changed since its digest was noted.</summary>
internal sealed class SourceFile
{
    private const int MaxHeldBytes = 64 << 20;

    private readonly IFileTree tree;
    private readonly FileFacts facts;
    private byte[]? bytes;
    private string? noteTag;

    /// <exception cref="UnusableInputException">It is absent or empty.</exception>
    public SourceFile(IFileTree tree, string path)
    {
        (this.tree, Path) = (tree, path);
        facts = Attempt(() => tree.Describe(path))
            ?? throw Unusable(path.Contains('\uFFFD') ? "its name is not valid UTF-8, so it cannot be opened until renamed" : "it is gone, or is a link that leads nowhere");

        // Pipes and devices have no length either, and opening one could wait for ever.
        if (facts.Length == 0)
        {
            throw Unusable("the file is empty");
        }
    }

    public string Path { get; }

    /// <summary>False for a table, which must not be refused for its first bytes.</summary>
    public bool IsFrameFormat { get; init; } = true;

    public long Length => facts.Length;

    /// <summary>The SHA-256 of the bytes, once they have been recalled or read.</summary>
    public string? Digest { get; private set; }

    private string NoteKey => Digests.Key("seen", Digests.OfValues(tree.Locate(Path)));

    public async Task RecallDigestAsync(IStore store, CancellationToken cancellation)
    {
        (var note, noteTag) = facts.Stamp is null ? default : await store.GetTaggedAsync<Note>(NoteKey, cancellation);
        if (note is not null && note.Stamp == facts.Stamp)
        {
            Digest = note.Digest;
        }
    }

    /// <summary>Replaces the note that <see cref="RecallDigestAsync"/> found. If another process has written one since, that stays.</summary>
    public Task NoteDigestAsync(IStore store, CancellationToken cancellation) =>
        facts.Stamp is null || Digest is null ? Task.CompletedTask : store.SwapDocumentAsync(NoteKey, new Note(facts.Stamp, Digest), noteTag, cancellation);

    /// <summary>Reads the file, and so learns its digest. A large one is streamed, and takes no memory until its bytes are asked for.</summary>
    /// <exception cref="UnusableInputException">Its first bytes are those of another format, or it is too large, or cannot be read.</exception>
    public void Load()
    {
        if (Length <= MaxHeldBytes)
        {
            bytes = ReadWhole();
            return;
        }

        SetDigest(Read(stream => Convert.ToHexStringLower(SHA256.HashData(stream))));
    }

    /// <summary>Hands the bytes over and keeps none, so that they can be freed as soon as they are parsed.</summary>
    public byte[] TakeBytes() => Interlocked.Exchange(ref bytes, null) ?? ReadWhole();

    private byte[] ReadWhole()
    {
        var whole = Read(stream =>
        {
            var read = GC.AllocateUninitializedArray<byte>((int)Length);
            stream.ReadExactly(read);
            return read;
        });
        SetDigest(Digests.OfBytes(whole));
        return whole;
    }

    private T Read<T>(Func<Stream, T> read) => Attempt(() =>
    {
        using var stream = tree.OpenRead(Path);
        if (IsFrameFormat && Length > InputFile.SmallBytes)
        {
            FrameReader.CheckStart(Path, stream);
        }

        return read(stream);
    });

    private void SetDigest(string digest) => Digest = Digest is null || Digest == digest ? digest : throw Unusable("it changed while the campaign ran");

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
