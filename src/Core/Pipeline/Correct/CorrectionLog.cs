using System.Text.Json;
using System.Text.Json.Serialization;
using IcePipeline.Common;
using IcePipeline.Storage;
using IcePipeline.Storage.Files;

namespace IcePipeline.Pipeline.Correct;

/// <summary>A correction that is in force.</summary>
/// <param name="Source">Where it came from: a file, a flag or the console.</param>
internal sealed record KeptCorrection(string Id, Correction Correction, string Source, DateTimeOffset Time);

/// <summary>One file of the log.</summary>
/// <param name="Undone">The ids of corrections that no longer apply.</param>
internal sealed record LogEntry(DateTimeOffset Time, string Source, IReadOnlyList<Correction> Added, IReadOnlyList<string> Undone)
{
    public const int CurrentVersion = 1;

    public int FormatVersion { get; init; } = CurrentVersion;
}

/// <summary>
/// A campaign's corrections, kept in its result folder. Every change is a new file with a name of its own, and no file is ever
/// rewritten or removed. So writers need no lock, and every earlier version can be read.
/// </summary>
internal sealed class CorrectionLog(IFileTree result)
{
    public const string Folder = "corrections";

    private static readonly JsonSerializerOptions Spelling = new(Json.Options)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Where the copy of a picker's file lies in the result folder.</summary>
    public static string PathOf(string layerFileDigest) => $"{Folder}/layer-files/{layerFileDigest}.layers";

    public static string VersionOf(IEnumerable<KeptCorrection> active) => Digests.OfValues(active.Select(kept => kept.Id))[..12];

    /// <summary>The corrections in force, the oldest first.</summary>
    /// <exception cref="UnusableInputException">A file of the log is damaged.</exception>
    public IReadOnlyList<KeptCorrection> Active()
    {
        var (active, order) = (new Dictionary<string, (int Order, KeptCorrection Kept)>(), 0);
        foreach (var entry in Entries())
        {
            entry.Undone.ToList().ForEach(id => active.Remove(id));
            foreach (var kept in entry.Added.Select(correction => new KeptCorrection(correction.Id(), correction, entry.Source, entry.Time)))
            {
                active[kept.Id] = (order++, kept);
            }
        }

        return [.. active.Values.OrderBy(each => each.Order).Select(each => each.Kept)];
    }

    /// <summary>The oldest first.</summary>
    public IEnumerable<LogEntry> Entries() => Names().Select(Read);

    /// <exception cref="UnusableInputException">One of them is malformed. None is then added.</exception>
    public void Add(IReadOnlyList<Correction> corrections, string source, DateTimeOffset now) => Append(new LogEntry(now, source, corrections, []));

    public void Undo(IReadOnlyList<string> ids, string source, DateTimeOffset now) => Append(new LogEntry(now, source, [], ids));

    public void Append(LogEntry entry)
    {
        if (Fault(entry) is { } fault)
        {
            throw new UnusableInputException($"The correction cannot be kept: {fault}.");
        }

        // The number puts an entry after all that its writer could see, whatever the clocks of the machines say.
        var number = 1 + Names().Select(name => int.TryParse(name.Split('-')[0], out var taken) ? taken : 0).DefaultIfEmpty().Max();
        var name = FormattableString.Invariant($"{number:000000}-{Guid.NewGuid().ToString("N")[..12]}.json");
        result.Write($"{Folder}/{name}", stream => JsonSerializer.Serialize(stream, entry, Spelling));
    }

    /// <returns>The file's digest, by which a correction names it.</returns>
    public string KeepLayerFile(byte[] bytes)
    {
        var digest = Digests.OfBytes(bytes);
        if (result.Describe(PathOf(digest)) is null)
        {
            result.Write(PathOf(digest), stream => stream.Write(bytes));
        }

        return digest;
    }

    public byte[] ReadLayerFile(string digest) => ReadBytes(PathOf(digest));

    /// <summary>Takes in the entries of another campaign's log that this one lacks.</summary>
    public void CopyFrom(CorrectionLog other)
    {
        foreach (var name in other.Names().Except(Names()))
        {
            foreach (var digest in other.Read(name).Added.Select(correction => correction.LayerFile).OfType<string>())
            {
                KeepLayerFile(other.ReadLayerFile(digest));
            }

            result.Write($"{Folder}/{name}", stream => stream.Write(other.ReadBytes($"{Folder}/{name}")));
        }
    }

    private static string? Fault(LogEntry entry) =>
        entry.Added.Select(correction => correction is null ? "it is empty" : correction.Fault()).FirstOrDefault(fault => fault is not null);

    private List<string> Names() =>
        [.. result.List(Folder).Where(entry => !entry.IsFolder && entry.Name is [>= '0' and <= '9', ..] && entry.Name.EndsWith(".json", StringComparison.Ordinal)).Select(entry => entry.Name)];

    private LogEntry Read(string name)
    {
        var path = $"{Folder}/{name}";
        try
        {
            using var document = JsonDocument.Parse(ReadBytes(path));
            var version = document.RootElement.Deserialize<VersionAlone>(Spelling)?.FormatVersion ?? throw new JsonException("it is empty");
            StoredVersion.Check(result.Locate(path), version, LogEntry.CurrentVersion);
            var entry = document.RootElement.Deserialize<LogEntry>(Spelling)!;
            return Fault(entry) is { } fault ? throw new JsonException(fault) : entry;
        }
        catch (JsonException fault)
        {
            throw new UnusableInputException($"{result.Locate(path)}: these corrections cannot be read ({fault.Message}). Restore the file, or move it away to go on without them.", fault);
        }
    }

    private byte[] ReadBytes(string path)
    {
        var bytes = new byte[result.Describe(path)?.Length ?? throw new UnusableInputException($"{result.Locate(path)}: this file of the corrections is missing. Restore it.")];
        using var stream = result.OpenRead(path);
        stream.ReadExactly(bytes);
        return bytes;
    }

    private sealed record VersionAlone(int FormatVersion);
}
