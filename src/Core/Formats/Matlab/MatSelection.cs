namespace IcePipeline.Formats.Matlab;

/// <summary>What to read from a MAT file, as dotted paths such as <c>param.day_seg</c>. Cells add nothing to a path.</summary>
/// <param name="Values">Read exactly, with everything inside them.</param>
/// <param name="Grids">Matrices read straight into single precision, as <see cref="MatGrid"/>.</param>
internal sealed record MatSelection(IReadOnlyList<string> Values, IReadOnlyList<string> Grids)
{
    public bool Wants(string path) => Values.Concat(Grids).Any(wanted => IsWithin(wanted, path)) || Values.Any(wanted => IsWithin(path, wanted));

    public bool WantsGrid(string path) => Grids.Contains(path);

    private static bool IsWithin(string path, string parent) =>
        path.StartsWith(parent, StringComparison.Ordinal) && (path.Length == parent.Length || path[parent.Length] == '.');
}
