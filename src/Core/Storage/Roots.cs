namespace IcePipeline.Storage;

/// <summary>The folders and prefixes under which a silo reads and writes for its clients. A location is judged by where its links lead.</summary>
internal sealed class Roots(IEnumerable<string> writable, IEnumerable<string> readOnly)
{
    public IReadOnlyList<string> Writable { get; } = [.. writable.Select(Locations.Resolve)];

    public IReadOnlyList<string> ReadOnly { get; } = [.. readOnly.Select(Locations.Resolve)];

    /// <summary>Called just before any file changes, so that a silo that has lost its place in the cluster changes none.</summary>
    public Action BeforeChange { get; init; } = () => { };

    public bool AllowsReading(string location) => Locations.Resolve(location) is var real && (Nearest(Writable, real) >= 0 || Nearest(ReadOnly, real) >= 0);

    /// <summary>Of two roots that hold a location the inner decides, so that an archive can lie read-only inside a writable disk.</summary>
    public bool AllowsWriting(string location) => Locations.Resolve(location) is var real && Nearest(Writable, real) > Nearest(ReadOnly, real);

    private static int Nearest(IEnumerable<string> roots, string real) => roots.Where(root => Locations.IsWithin(real, root)).Select(root => root.Length).DefaultIfEmpty(-1).Max();
}
